import { priceList } from "../../plan/cost/prices.ts";

/** What each adds to the outer code. */
export const markerPieces = priceList(
  {
    markerEncoder: [84, 80, 100, 140],
    randomMarkers: [12, 14, 16, 140],
    markerStream: [16, 16, 30, 30],
  },
  {
    markerEncoder: [24, 20, 16, 10],
    markerStream: [4, -12, -20, -2],
  },
);
