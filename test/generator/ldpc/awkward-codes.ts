import { captureCode } from "../../../src/registry/code-source.ts";

/** An empty column, an empty row, a repeated row and a check on one bit. */
export const AWKWARD = captureCode("awkward.txt", () =>
  new TextEncoder().encode(
    [
      "1 1 0 1 0 0 0 1 0 0",
      "1 1 0 1 0 0 0 1 0 0",
      "0 0 0 0 0 0 0 0 1 0",
      "0 0 0 0 0 0 0 0 0 0",
      "0 1 0 0 1 1 1 0 0 1",
    ].join("\n"),
  ),
);
export const RATE_MATCHED = "nr-bg2-z6:filler=7,e=400,qm=4,rv=2";

/** One circulant, with under a byte of message. */
export const HAMMING_CYCLIC = captureCode("cyclic.txt", () =>
  new TextEncoder().encode(
    Array.from({ length: 7 }, (_, row) => [..."11101001110100".slice(7 - row, 14 - row)].join(" ")).join(
      "\n",
    ),
  ),
);
