import type { LinearCode } from "../../../src/codes/block/linear/code.ts";
import type { LinearMethod } from "../../../src/codes/block/linear/decoder.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import { field } from "../../plan/struct.ts";
import { narrowestType, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import { isInOrder, rowsTable } from "./linear-encoder.ts";
import { classicalPieces } from "./prices.ts";

/** Where a row starts in a table of rows of `bits`, padded to whole bytes. */
function rowStart(row: string, bits: number): string {
  return bits > 8 ? `(${row} * ${byteLength(bits)}u)` : row;
}

export function linearDecoder({ generator, systematic }: LinearCode, method: LinearMethod): Plan {
  const { layout } = generator;
  const { n, k, blocks } = layout;
  const checks = n - k;
  const places = isInOrder(layout)
    ? undefined
    : table("places", "Where each bit is sent: information bits count first.", layout.places);
  const toMessage = systematic
    ? undefined
    : table("to_message", "The message bits that each information bit adds to.", layout.toMessage, {
        hex: true,
        perLine: byteLength(k),
      });
  const counter = narrowestType(blocks * n);
  const corrected = field(counter, "corrected");
  const header = "block/decoder.h";
  const data = {
    n,
    k,
    blocks,
    checks,
    counter,
    unit: "bits",
    several: blocks > 1,
    block: blocks > 1 ? "block, " : "",
    syndromes: 2 ** checks,
    lastRow: k - 1,
    parityRow: rowStart("row", checks),
    messageRow: rowStart("bit", k),
  };
  const kernel = (type: string, run: string): KernelPlan => ({
    template: "block/decoder.ts",
    constants: { state: [type, method.state] },
    calls: { decode: `${run}(state, llr, message)` },
    data: { corrected: "state.corrected" },
  });
  if (method.kind === "search") {
    return {
      plan: "search",
      summary: "Soft maximum-likelihood decoding, by trying every word.",
      kernel: kernel("WordSearch", "decodeBySearch"),
      c: {
        template: "block/linear-search.c",
        header,
        tables: { places, toMessage, rows: rowsTable(generator, "parities") },
        fields: [field("int8_t", "changes", n), corrected],
        data: { ...data, words: 2 ** k, count: k < 16 ? "unsigned int" : "uint32_t" },
      },
      cost: {
        pieces: classicalPieces({
          unmix: !systematic,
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
        header,
        tables: { places, toMessage, columns },
        fields: [
          field("uint32_t", "costs", 2 ** checks),
          field("uint8_t", "choices", method.state.choices.length),
          corrected,
        ],
        data: { ...data, choiceBytes: method.state.choices.length },
      },
      cost: {
        pieces: classicalPieces({ unmix: !systematic, syndromeTrellis: true, syndromeBlocks: blocks > 1 }),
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
      header,
      tables: { places, toMessage, columns, leaders: table("leaders", meaning, method.state.leaders) },
      fields: [corrected],
      data,
    },
    cost: {
      pieces: classicalPieces({ unmix: !systematic, syndromeTable: true, syndromeBlocks: blocks > 1 }),
      stack: 88,
      instructions: blocks * (100 + 35 * n + 45 * k),
    },
  };
}
