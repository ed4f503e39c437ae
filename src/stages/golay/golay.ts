import type { KernelCode } from "../../core/chain/stage.ts";
import type { StageMaker } from "../maker.ts";
import {
  decodeGolayFrame,
  encodeGolayFrame,
  GOLAY_PARITY_BITS,
  type GolayDecoder,
  type GolayEncoder,
} from "./golay.kernel.ts";
import { GOLAY_MESSAGE_BITS, GOLAY_WORD_BITS, type GolaySearch } from "./nearest.kernel.ts";

const GENERATOR = 0xc75;

export function golaySearch(rows: Int32Array): GolaySearch {
  return { rows, soft: new Int16Array(GOLAY_WORD_BITS), costs: new Int16Array(256), second: 0, gap: 0 };
}

function systematicRows(): Int32Array {
  let remainder = GENERATOR ^ (1 << GOLAY_PARITY_BITS);
  return new Int32Array(GOLAY_MESSAGE_BITS).map((_, bit) => {
    const row = (1 << (GOLAY_PARITY_BITS + bit)) | remainder;
    remainder = (remainder << 1) ^ (remainder >> (GOLAY_PARITY_BITS - 1) === 1 ? GENERATOR : 0);
    return row;
  });
}

export const GOLAY_PARITY: StageMaker = {
  name: "golay-parity",
  help: "Appends 11 parity bits of the Golay (23,12) code for each 12 bits, as Horus does.",
  keys: {},
  make(_, { lengths }): KernelCode<GolayEncoder, GolayDecoder> {
    const rows = systematicRows();
    const wordsOf = (bits: number): number => Math.ceil(bits / GOLAY_MESSAGE_BITS);
    return {
      kind: "kernel-code",
      name: "golay-parity",
      summary: "Golay (23,12) parity, generator 0xc75, after the data",
      definition: "",
      decoderName: "ml",
      needsLength: true,
      carriedBits: 0,
      length: (bits) => bits + GOLAY_PARITY_BITS * wordsOf(bits),
      sender: () => ({ rows }),
      encode: encodeGolayFrame,
      receiver(_format, check) {
        const words = check === undefined ? 0 : wordsOf(lengths.at(-1) as number);
        const { columns = new Int32Array(0), target = 0 } = check ?? {};
        return {
          search: golaySearch(rows),
          columns,
          target,
          changes: new Int16Array(words),
          gaps: new Int16Array(words),
        };
      },
      decode: decodeGolayFrame,
    };
  },
};
