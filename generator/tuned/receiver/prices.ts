import { priceList } from "../../plan/cost/prices.ts";

/** What each adds to the decoder that it calls. */
export const receiverPieces = priceList(
  {
    table: [84, 72, 96, 117],
    twoState: [496, 492, 594, 916],
    markov: [1136, 850, 1050, 2660],
    drift: [1280, 1200, 1350, 2200],
    loop: [156, 128, 122, 148],
    packetLoop: [168, 148, 210, 230],
    markerLoop: [130, 160, 150, 240],
    foreknown: [80, 70, 90, 140],
  },
  {
    table: [40, 24, 16, 20],
    twoState: [56, 36, 24, 24],
    markov: [80, 88, 128, 70],
    drift: [100, 90, 110, 60],
  },
);
