import { priceList } from "../../../plan/cost/prices.ts";

export const slicedPieces = priceList(
  {
    minSum: [460, 1000, 1000, 799],
    planes: [83, 40, 50, 411],
    sizePlanes: [75, 100, 100, 416],
    overlaps: [117, 100, 100, 144],
    gdbf: [956, 900, 900, 2887],
    countPlanes: [56, 20, 20, 125],
    windowed: [286, 300, 300, 561],
    narrowWords: [113, 100, 100, 215],
    scattered: [105, 100, 100, 247],
    scatteredMessage: [25, 50, 50, 100],
    divides: [322, 0, 0, 75],
    clears: [23, 50, 50, 28],
    repeats: [-4.52, 100, 100, 149],
  },
  {
    minSum: [104, 100, 100, 82],
    gdbf: [95, 90, 90, 61],
    planes: [2, 2, 2, 2],
    sizePlanes: [2, 2, 2, 2],
    overlaps: [10, 10, 10, 10],
    windowed: [50, 50, 50, 50],
    divides: [10, 0, 0, 0],
  },
);

export type Traits = Parameters<typeof slicedPieces>[0];
