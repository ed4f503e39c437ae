import { LinearCode } from "../../../src/codes/block/linear/code.ts";
import type { LinearMethod } from "../../../src/codes/block/linear/decoder.ts";
import {
  type LinearDescriptor,
  MAXIMUM_LIKELIHOOD,
  SYNDROME,
} from "../../../src/codes/block/linear/decoder.ts";
import {
  type BlockLayout,
  encodeLinear,
  type ParityRows,
} from "../../../src/codes/block/linear/linear.kernel.ts";
import { pickLinearDecoder } from "../../../src/codes/block/linear/registry.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import { byDecoder, type DecoderEmitter } from "../../plan/decoders.ts";
import type { Emitter } from "../../plan/part.ts";
import { bitQueue } from "../../plan/queue.ts";
import { field, indexType } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { decoderParts, encoderParts, type Plan } from "../../plan/to-part.ts";
import { classicalPieces } from "./prices.ts";

/** A table of every word is offered up to this size. */
const LOOKUP = { k: 8, n: 24 };

function isInOrder({ places }: BlockLayout): boolean {
  return places.every((place, bit) => place === bit);
}

function rowsTable({ layout, rows }: ParityRows, name: string): Table {
  return table(name, "The parity of each message bit.", rows, {
    hex: true,
    perLine: byteLength(layout.n - layout.k),
  });
}

function wordsTable(generator: ParityRows): Table {
  const { n, k } = generator.layout;
  const block = { ...generator, layout: { ...generator.layout, blocks: 1 } };
  const words = Array.from({ length: 2 ** k }, (_, message) => {
    const word = new Uint8Array(4);
    encodeLinear(block, Uint8Array.of(message << (8 - k)), word);
    return new DataView(word.buffer).getUint32(0) >>> (32 - n);
  });
  return table("words", "The word of each message.", words, { hex: true });
}

function encoderPlans({ generator, sentBits }: LinearCode): Plan[] {
  const { layout } = generator;
  const { n, k, blocks, places } = layout;
  const parityBytes = byteLength(n - k);
  const kernel: KernelPlan = {
    template: "shared/kernel/encode.ts",
    constants: { code: ["ParityRows", generator] },
    calls: { encode: "encodeLinear(code, message, codeword)" },
  };
  const byBit = bitQueue(sentBits, 1);
  const sources = isInOrder(layout) ? undefined : places.map((_, place) => places.indexOf(place));
  const rows: Plan = {
    plan: "rows",
    summary: `A (${n},${k}) linear code, encoded by adding rows of parity.`,
    kernel,
    c: {
      template: "block/linear-rows.c",
      tables: {
        rows: rowsTable(generator, "rows"),
        sources:
          sources && table("sources", "The bit sent at each place: message bits count first.", sources),
      },
      fields: [
        ...byBit.fields,
        field("size_t", "place"),
        field(indexType(sentBits), "first"),
        field("uint8_t", "parity", parityBytes),
      ],
      data: { ...byBit.data, n, k, parityBytes },
    },
    cost: {
      pieces: classicalPieces({ rows: true, rowsBits: k > 1, rowsBytes: parityBytes > 1 }),
      stack: 84,
      localBytes: parityBytes,
      instructions: 45 * sentBits + blocks * k * (20 + 4 * parityBytes),
    },
  };
  if (k > LOOKUP.k || n > LOOKUP.n) return [rows];
  const byBlock = bitQueue(blocks, n);
  const lookup: Plan = {
    plan: "lookup",
    summary: `A (${n},${k}) linear code, encoded from a table of its words.`,
    kernel,
    c: {
      template: "block/linear-lookup.c",
      tables: { words: wordsTable(generator) },
      fields: byBlock.fields,
      data: { ...byBlock.data, n, k },
    },
    cost: {
      pieces: classicalPieces({
        lookup: true,
        lookupBlocks: blocks > 1,
        lookupMany: blocks > 2 && k > 1,
        lookupWide: n > 9,
        lookupBits: k > 1,
      }),
      stack: 56,
      instructions: blocks * (25 + 14 * k) + 4 * sentBits,
    },
  };
  return [lookup, rows];
}

function decoderPlan({ generator }: LinearCode, method: LinearMethod): Plan {
  const { layout } = generator;
  const { n, k, blocks } = layout;
  const checks = n - k;
  const places = isInOrder(layout)
    ? undefined
    : table("places", "Where each bit is sent: message bits count first.", layout.places);
  const data = { n, k, blocks, checks, parityBytes: byteLength(checks), syndromes: 2 ** checks };
  const kernel = (type: string, run: string): KernelPlan => ({
    template: "shared/kernel/decode.ts",
    constants: { state: [type, method.state] },
    calls: { decode: `${run}(state, llr, message)` },
    data: { canFail: true },
  });
  if (method.kind === "search") {
    return {
      plan: "search",
      summary: "Soft maximum-likelihood decoding, by trying every word.",
      kernel: kernel("WordSearch", "decodeBySearch"),
      c: {
        template: "block/linear-search.c",
        tables: { places, rows: rowsTable(generator, "parities") },
        fields: [field("int8_t", "changes", n)],
        data: { ...data, words: 2 ** k, count: k < 16 ? "unsigned int" : "uint32_t" },
      },
      cost: {
        pieces: classicalPieces({
          search: true,
          searchBlocks: blocks > 1,
          searchBytes: checks > 8,
          searchBits: k > 1,
        }),
        stack: 64,
        instructions: blocks * (20 * n + (2 ** k - 1) * (20 + 14 * checks)),
      },
    };
  }
  const columns = table("columns", "The syndrome of each bit.", method.state.columns, { hex: true });
  if (method.kind === "trellis") {
    return {
      plan: "syndrome-trellis",
      summary: "Soft maximum-likelihood decoding, on the trellis of partial syndromes.",
      kernel: kernel("SyndromeTrellis", "decodeByTrellis"),
      c: {
        template: "block/linear-trellis.c",
        tables: { places, columns },
        fields: [
          field("uint32_t", "costs", 2 ** checks),
          field("uint8_t", "choices", method.state.choices.length),
        ],
        data: { ...data, choiceBytes: method.state.choices.length },
      },
      cost: {
        pieces: classicalPieces({ syndromeTrellis: true, syndromeBlocks: blocks > 1 }),
        stack: 88,
        instructions: blocks * (40 * n + 40 * k * 2 ** checks),
      },
    };
  }
  const meaning =
    "For each syndrome: twice a bit of its lightest error pattern, plus 1 where another is as light.";
  return {
    plan: "syndrome-table",
    summary: "Hard decisions and erasures, decoded from a table of syndromes.",
    kernel: kernel("SyndromeTable", "decodeBySyndrome"),
    c: {
      template: "block/linear-syndrome.c",
      tables: { places, columns, leaders: table("leaders", meaning, method.state.leaders) },
      fields: [field("uint8_t", "unused")],
      data,
    },
    cost: {
      pieces: classicalPieces({ syndromeTable: true, syndromeBlocks: blocks > 1 }),
      stack: 88,
      instructions: blocks * (100 + 35 * n + 45 * k),
    },
  };
}

function fromMethod(decoder: LinearDescriptor): DecoderEmitter<LinearCode> {
  return {
    decoder,
    parts(code, options, request) {
      const plan = decoderPlan(code, decoder.method(code.generator, options));
      return decoderParts(code, request, decoder.create(code, options), plan);
    },
  };
}

const DECODERS: readonly DecoderEmitter<LinearCode>[] = [
  fromMethod(MAXIMUM_LIKELIHOOD),
  fromMethod(SYNDROME),
];

export const LINEAR_EMITTER: Emitter<LinearCode> = {
  accepts: (code): code is LinearCode => code instanceof LinearCode,
  simplerDecoders: [{ decoder: SYNDROME.name }],
  encoders: (code, request) => encoderParts(code, request, encoderPlans(code)),
  decoders: byDecoder(pickLinearDecoder, DECODERS),
};
