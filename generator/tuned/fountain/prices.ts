import { priceList } from "../../plan/cost/prices.ts";

export const encoderPieces = priceList(
  {
    base: [245, 250, 317, 597],
    soliton: [-25, -25, -23, -34],
    harmonic: [40, 55, 42, 73],
    tail: [65, 67, 87, 85],
    precode: [101, 107, 119, 171],
    systematic: [517, 233, 291, 569],
    ts004: [0, -9, 16, 111],
    wide: [30, 19, 11, -1],
    oneByte: [-33, -45, -30, -38],
    multiplies: [2, 8, 14, 13],
    streamed: [97, 90, 141, 130],
    precodeOfBits: [-4, -11, -2, 28],
    bits: [9, 17, 39, 76],
    blockOfBits: [16, 21, 18, 41],
    module: [0, 0, 1450, 0],
  },
  {
    base: [60, 48, 64, 37, 100],
    soliton: [8, 15, 14, 6],
    harmonic: [2, 1, 1, 0],
    tail: [1, -4, -16, -2],
    precode: [13, 24, 11, 7],
    systematic: [72, 69, 104, 32, 16],
    ts004: [1, 5, -23, -6],
    wide: [5, -2, -3, -1],
    oneByte: [-5, -1, -3, 0],
    multiplies: [10, 14, 25, 3],
    streamed: [34, 33, 39, 11],
    precodeOfBits: [9, 11, 21, 5],
    bits: [12, 10, 21, 7, 0],
    blockOfBits: [7, 16, -13, 4, 0],
  },
);

export const devicePieces = priceList(
  {
    base: [1615, 1619, 1841, 3681],
    soliton: [-34, -35, -26, -24],
    harmonic: [55, 60, 42, 69],
    tail: [143, 122, 209, 230],
    precode: [86, 75, 88, 118],
    systematic: [560, 287, 309, 638],
    ts004: [595, 266, 275, 1068],
    inPieces: [125, 106, 173, 321],
  },
  {
    base: [196, 180, 194, 98, 165],
    tail: [5, 10, 8, 0],
    precode: [13, 5, 16, 3, 0],
    systematic: [4, -28, -34, -11, 17],
    ts004: [25, -13, 11, -2, 20],
    inPieces: [13, 12, 42, 16, 0],
  },
);

export const softPieces = priceList(
  {
    base: [1180, 1136, 1157, 2219],
    soliton: [-42, -31, -38, -28],
    harmonic: [57, 49, 42, 71],
    tail: [71, 57, 59, 144],
    precode: [3, -25, 30, 78],
    systematic: [505, 211, 274, 544],
    ts004: [-36, -61, -113, 88],
    majority: [72, 256, -20, -147],
    planes: [146, 149, 199, 231],
    module: [0, 0, 1450, 0],
  },
  {
    base: [138, 108, 159, 87, 150],
    soliton: [2, 8, 0, 6],
    harmonic: [2, 0, 0, 0],
    tail: [-4, 2, 5, -2],
    precode: [-12, -13, -28, -12],
    systematic: [83, 71, 97, 31, 0],
    ts004: [-5, 4, -39, -4],
    majority: [-2, 3, -1, -5],
    planes: [19, 17, 22, 9],
  },
);
