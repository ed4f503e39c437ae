import type { LinearCode } from "../../../src/codes/block/linear/code.ts";
import {
  type BlockLayout,
  encodeLinear,
  type ParityRows,
} from "../../../src/codes/block/linear/linear.kernel.ts";
import { byteLength, xorBit } from "../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import { bitQueue } from "../../plan/queue.ts";
import { field, indexType } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import { classicalPieces } from "./prices.ts";

/** A table of every word is offered up to this size. */
const LOOKUP = { k: 8, n: 24 };

export function isInOrder({ places }: BlockLayout): boolean {
  return places.every((place, bit) => place === bit);
}

export function rowsTable({ layout, rows }: ParityRows, name: string): Table {
  return table(name, "The parity of each message bit.", rows, {
    hex: true,
    perLine: byteLength(layout.n - layout.k),
  });
}

function wordOf(generator: ParityRows, message: Uint8Array, bytes: number): Uint8Array {
  const word = new Uint8Array(bytes);
  encodeLinear({ ...generator, layout: { ...generator.layout, blocks: 1 } }, message, word);
  return word;
}

/** Where no message bit is sent as it is, every bit of a word is parity. */
function wholeRowsTable(generator: ParityRows): Table {
  const { n, k } = generator.layout;
  const rows = upTo(k).flatMap((bit) => {
    const message = new Uint8Array(byteLength(k));
    xorBit(message, bit, 1);
    return [...wordOf(generator, message, byteLength(n))];
  });
  return table("rows", "The word of each message bit.", rows, { hex: true, perLine: byteLength(n) });
}

function wordsTable(generator: ParityRows): Table {
  const { n, k } = generator.layout;
  const words = Array.from({ length: 2 ** k }, (_, message) => {
    const word = wordOf(generator, Uint8Array.of(message << (8 - k)), 4);
    return new DataView(word.buffer).getUint32(0) >>> (32 - n);
  });
  return table("words", "The word of each message.", words, { hex: true });
}

export function linearEncoders({ generator, sentBits, systematic }: LinearCode): Plan[] {
  const { layout } = generator;
  const { n, k, blocks, places } = layout;
  const parityBytes = byteLength(systematic ? n - k : n);
  const kernel: KernelPlan = {
    template: "shared/kernel/encode.ts",
    constants: { code: ["ParityRows", generator] },
    calls: { encode: "encodeLinear(code, message, codeword)" },
  };
  const byBit = bitQueue(sentBits, 1);
  const sources =
    !systematic || isInOrder(layout) ? undefined : places.map((_, place) => places.indexOf(place));
  const rows: Plan = {
    plan: "rows",
    summary: `A (${n},${k}) linear code, encoded by adding rows of parity.`,
    kernel,
    c: {
      template: "block/linear-rows.c",
      tables: {
        rows: systematic ? rowsTable(generator, "rows") : wholeRowsTable(generator),
        sources:
          sources && table("sources", "The bit sent at each place: message bits count first.", sources),
      },
      fields: [
        ...byBit.fields,
        field("size_t", "place"),
        field(indexType(sentBits), "first"),
        field("uint8_t", "parity", parityBytes),
      ],
      data: { ...byBit.data, n, k, parityBytes, systematic },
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
