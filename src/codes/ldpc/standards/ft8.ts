import { numberLists } from "../../../input/text/number-lists.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import type { CodeMaker } from "../maker.ts";
import { FT8_ROWS } from "./tables/ft8.ts";

const N = 174;
const K = 91;

export const FT8: CodeMaker = {
  listing: { code: "ft8", summary: "FT8 and FT4, without the CRC", messageBits: K, sentBits: N },
  prepare: () => () => ({
    matrix: ParityCheckMatrix.fromRows(N, numberLists(FT8_ROWS)),
    leadingMessageBits: K,
  }),
};
