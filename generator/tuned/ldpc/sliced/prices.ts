import { priceList } from "../../../plan/cost/prices.ts";

export const slicedPieces = priceList(
  {
    minSum: [322, 341, 403, 537],
    planes: [111, 102, 132, 470],
    sizePlanes: [55, 151, 129, 357],
    overlaps: [106, 24, 66, 166],
    gdbf: [889, 1064, 1383, 2897],
    countPlanes: [79, 27, -0.61, 124],
    windowed: [277, 229, 251, 573],
    narrowWords: [83, 101, 95, 199],
    scattered: [119, 126, 83, 242],
    scatteredMessage: [20, 34, 47, 86],
    divides: [351, -7.62, -59, 95],
    clears: [4.41, 5.4, 65, 26],
    repeats: [-55, -4.3, 73, 119],
  },
  {
    minSum: [65, 53, 61, 41],
    gdbf: [91, 75, 66, 58],
    planes: [3.13, 3.5, 2.27, 3.35],
    sizePlanes: [2.32, 3.55, 2.9, 2.9],
    overlaps: [5.8, 27, -11, 8.39],
    windowed: [69, 54, 73, 30],
    divides: [3.37, 3.35, -3.82, 1.47],
  },
);

export type Traits = Parameters<typeof slicedPieces>[0];
