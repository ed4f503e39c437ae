import { priceList } from "../plan/cost/prices.ts";

/** What each adds to the inner code. */
export const packetPieces = priceList(
  {
    encoder: [142, 124, 200, 210],
    decoder: [110, 110, 132, 209],
    finder: [720, 420, 570, 1180],
    crc: [56, 56, 67, 106],
    interleaver: [44, 44, 53, 84],
    randomiser: [34, 34, 41, 65],
    nrzm: [30, 30, 36, 57],
  },
  {
    encoder: [40, 40, 40, 16, 16],
    decoder: [40, 40, 40, 16, 16],
    finder: [48, 28, 0, 33, 33],
  },
);
