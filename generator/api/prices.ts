import { priceList } from "../plan/cost/prices.ts";

/** The finder, with its tables. Planning needs its size long before it is compiled. */
export const finderPieces = priceList({ finder: [1231, 1205, 1427, 2641] }, { finder: [96, 80, 80, 60, 60] });
