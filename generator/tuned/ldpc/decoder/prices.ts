import { priceList } from "../../../plan/cost/prices.ts";

export const decoderPieces = priceList(
  {
    minSum: [709, 624, 545, 813],
    sumProduct: [790, 698, 617, 992],
    erasure: [864, 790, 884, 1143],
    gallager: [1284, 1141, 1279, 1819],
    bitFlip: [1198, 1099, 1197, 1640],
    minima: [92, 96, 126, 347],
    recordBytes: [18, 14, 18, 32],
    packed: [139, 137, 156, 344],
    packedEdges: [0, 0, 0, 0],
    unrolledEdges: [59, 64, 81, 107],
    unrolledRows: [93, 73, 0, 31],
    unrolledWide: [20, 23, 29, 69],
    flooding: [82, 87, 74, 128],
    wide: [12, 39, 25, 106],
    saturates: [17, 65, 92, 87],
    accumulates: [69, 61, 77, 101],
    stages: [59, 79, 40, 7],
    levels: [54, 29, 48, 67],
    normalise: [18, 0, 31, 83],
    circulants: [0, 0, 26, 114],
    irregular: [21, 119, 24, 51],
    shortened: [0, 0, 70, 12],
    branches: [21, 39, 11, 20],
  },
  {
    minSum: [115, 85, 85, 42, 86],
    sumProduct: [115, 85, 85, 42, 95],
    erasure: [143, 113, 113, 56, 84],
    gallager: [167, 137, 137, 68, 96],
    bitFlip: [163, 133, 133, 66, 94],
    minima: [12, 12, 12, 6, 61],
    packed: [24, 24, 24, 12, 32],
    flooding: [0, 0, 0, 0, 10],
    wide: [0, 0, 0, 0, 10],
  },
);

/** How much of each trait a plan has: mostly 0 or 1. */
export type Traits = { readonly [Trait in keyof Parameters<typeof decoderPieces>[0]]?: number };
