import { priceList } from "../../plan/cost/prices.ts";

export const sparsePieces = priceList(
  {
    sparsifier: [480, 480, 540, 1380],
    fixedWeight: [310, 30, 20, 140],
    attempts: [40, 35, 45, 55],
    weightCode: [66, 80, 80, 115],
  },
  {
    sparsifier: [128, 124, 164, 98],
    fixedWeight: [26, 0, 4, 8],
  },
);
