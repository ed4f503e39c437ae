import { priceList } from "../../plan/cost/prices.ts";

export const fieldPieces = priceList(
  {
    fieldEncoder: [278, 272, 359, 457],
    fieldDecoder: [1500, 1500, 1800, 3500],
    primeField: [280, 0, -50, 160],
    gap: [152, 160, 240, 345],
    dither: [10, 0, 10, 20],
  },
  {
    fieldEncoder: [56, 52, 16, 18],
    gap: [68, 56, 112, 26],
  },
);
