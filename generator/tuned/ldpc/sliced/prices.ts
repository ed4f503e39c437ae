import { priceList } from "../../../plan/cost/prices.ts";

export const slicedPieces = priceList(
  {
    minSum: [1001, 1000, 1000, 2000],
    planes: [41, 40, 50, 200],
    sizePlanes: [102, 100, 100, 400],
    overlaps: [103, 100, 100, 400],
    gdbf: [904, 900, 900, 2000],
    countPlanes: [25, 20, 20, 100],
    windowed: [306, 300, 300, 600],
    narrowWords: [107, 100, 100, 100],
    scattered: [108, 100, 100, 200],
    scatteredMessage: [59, 50, 50, 100],
    divides: [280, 0, 0, 50],
    clears: [51, 50, 50, 100],
    repeats: [112, 100, 100, 200],
  },
  { minSum: [100, 100, 100, 100], gdbf: [90, 90, 90, 90] },
);

export type Traits = Parameters<typeof slicedPieces>[0];
