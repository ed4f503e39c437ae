import { numberLists } from "../../../input/text/number-lists.ts";
import { type CodeDefinition, systematicQuasiCyclic } from "../../../math/matrix/definition.ts";
import { emptyGrid, quasiCyclicOfGrid } from "../../../math/matrix/quasi-cyclic.ts";
import { intRange } from "../../../math/numeric/arrays.ts";
import type { CodeMaker } from "../maker.ts";
import { shiftGrid } from "./table-text.ts";
import { AR4JA_PHI, AR4JA_PROTOGRAPHS, AR4JA_THETA, TC_SHIFTS } from "./tables/ccsds.ts";

/** Each permutation of an M by M block is made of four circulants of size M / 4. */
const QUARTERS = 4;

/** Message bits over M, by rate. */
const AR4JA_MESSAGE_BLOCKS = { "4/5": 8, "2/3": 4, "1/2": 2 };

/** By sent bits. The shorter codes and the higher rates have a floor near 1e-4 at these widths. */
const AMPLE_CHECK_BITS: Readonly<Record<number, number>> = { 512: 3, 2048: 4 };

function ar4ja(rate: string, blockSize: number): CodeDefinition {
  const protograph = shiftGrid(AR4JA_PROTOGRAPHS[rate] as string);
  const theta = numberLists(AR4JA_THETA).flat();
  const phi = numberLists(AR4JA_PHI[blockSize] as string);
  const grid = emptyGrid(QUARTERS * protograph.length, QUARTERS * (protograph[0]?.length ?? 0));
  grid.forEach((blocks, blockRow) => {
    const quarter = blockRow % QUARTERS;
    protograph[Math.floor(blockRow / QUARTERS)]?.forEach((permutations, column) => {
      for (const p of permutations) {
        const [turn, shift] = p === 0 ? [0, 0] : [theta[p - 1] as number, phi[quarter]?.[p - 1] as number];
        blocks[QUARTERS * column + ((turn + quarter) % QUARTERS)]?.push(shift);
      }
    });
  });
  const code = systematicQuasiCyclic(quasiCyclicOfGrid(grid, blockSize / QUARTERS));
  return { ...code, sentColumns: intRange(0, code.matrix.n - blockSize) };
}

export const CCSDS_TC: readonly CodeMaker[] = Object.entries(TC_SHIFTS).map(([length, shifts]) => {
  const n = Number(length);
  return {
    listing: { code: `ccsds-tc${n}`, summary: "CCSDS telecommand", messageBits: n / 2, sentBits: n },
    prepare: () => () => ({
      ...systematicQuasiCyclic(quasiCyclicOfGrid(shiftGrid(shifts), n / 8)),
      ampleCheckBits: AMPLE_CHECK_BITS[n],
    }),
  };
});

export const CCSDS_TM: readonly CodeMaker[] = [1024, 4096, 16384].flatMap((messageBits) =>
  Object.entries(AR4JA_MESSAGE_BLOCKS).map(([rate, blocks]) => {
    const blockSize = messageBits / blocks;
    const sentBits = messageBits + 2 * blockSize;
    return {
      listing: { code: `ccsds-tm${sentBits}`, summary: "CCSDS telemetry (AR4JA)", messageBits, sentBits },
      prepare: () => () => ({ ...ar4ja(rate, blockSize), ampleCheckBits: AMPLE_CHECK_BITS[sentBits] }),
    };
  }),
);
