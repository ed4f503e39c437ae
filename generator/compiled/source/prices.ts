import { priceList } from "../../plan/cost/prices.ts";

export const sensorPieces = priceList(
  {
    syndrome: [238, 238, 324, 416],
    circulants: [2, 6, 0, 37],
    oddCirculants: [24, 26, 22, 41],
    doped: [100, 80, 90, 235],
  },
  {
    syndrome: [64, 44, 48, 18],
    // Against the LT code's own `encode`, which the estimate counts and this does not call.
    doped: [-16, -16, -16, -8],
  },
);
