import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { FILL } from "../../../math/matrix/layout.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { expandQuasiCyclic, quasiCyclicOfGrid } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { CodeMaker } from "../maker.ts";
import { shiftGrid } from "./table-text.ts";
import { C2_SHIFTS } from "./tables/ccsds.ts";

const Z = 511;
const N = 16 * Z;
const SUBCODE_BITS = 14 * Z;

/** The frame leaves out this many leading message bits, and ends with two zeros. */
const VIRTUAL_FILL = 18;

/**
 * H leaves each parity block free to be inverted. The standard's generator is made of circulants, so a parity
 * block's weight is odd or even with that of the message blocks whose circulant has odd weight. Each list is
 * those blocks and the parity block: together they hold an even number of ones.
 */
const EVEN_BLOCKS = [
  [5, 6, 8, 9, 10, 13, 14],
  [4, 5, 7, 9, 10, 11, 12, 13, 15],
];

function fullCode(): CodeDefinition {
  const quasiCyclic = quasiCyclicOfGrid(shiftGrid(C2_SHIFTS), Z);
  return { matrix: expandQuasiCyclic(quasiCyclic), quasiCyclic };
}

function subcode(): CodeDefinition {
  const code = fullCode();
  const rows = [
    ...Array.from({ length: code.matrix.m }, (_, row) => code.matrix.row(row)),
    ...EVEN_BLOCKS.map((blocks) =>
      intRange(0, N).filter((column) => blocks.includes(Math.floor(column / Z))),
    ),
  ];
  return { ...code, constraints: ParityCheckMatrix.fromRows(N, rows), leadingMessageBits: SUBCODE_BITS };
}

function frame(): CodeDefinition {
  const sentColumns = Int32Array.from([...intRange(VIRTUAL_FILL, N), FILL, FILL]);
  return { ...subcode(), shortenedColumns: intRange(0, VIRTUAL_FILL), sentColumns };
}

export const CCSDS_C2: readonly CodeMaker[] = [
  {
    listing: {
      code: "ccsds-c2",
      summary: "CCSDS near-earth: the standard's subcode",
      messageBits: SUBCODE_BITS,
      sentBits: N,
    },
    prepare: () => subcode,
  },
  {
    listing: {
      code: "ccsds-c2-8160",
      summary: "CCSDS near-earth: the frame as sent",
      messageBits: 7136,
      sentBits: 8160,
    },
    prepare: () => frame,
  },
  {
    listing: {
      code: "ccsds-c2-full",
      summary: "CCSDS near-earth: every word of H",
      messageBits: 7156,
      sentBits: N,
    },
    prepare: () => fullCode,
  },
];
