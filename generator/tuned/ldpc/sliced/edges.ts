// H as the sliced decoders walk it: for each word of rows or of columns, the words that it meets, and how far they are turned.
import { type Lanes, lanesInWord } from "../../../../src/codes/ldpc/decoder/sliced/lanes.kernel.ts";
import type { Circulant, QuasiCyclic } from "../../../../src/math/matrix/quasi-cyclic.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";

export interface Edge {
  /** In windows, the first word of the block. */
  readonly word: number;
  /** The lane, or in windows the place of the block, that meets lane 0. */
  readonly shift: number;
}

export interface Line {
  readonly lanes: number;
  readonly edges: readonly Edge[];
}

/** Whether a word holds places that follow one another, so that a circulant takes a window across words. */
export function isWindowed({ wordStep }: Lanes): boolean {
  return wordStep > 1;
}

export function linesOf(lanes: Lanes, blockLines: QuasiCyclic["blockRows"]): Line[] {
  const { z, blockWords, wordStep } = lanes;
  const edgeOf = (word: number, { blockColumn, shift }: Circulant): Edge => {
    const place = (word * wordStep + shift) % z;
    const first = blockColumn * blockWords;
    return isWindowed(lanes)
      ? { word: first, shift: place }
      : { word: first + (place % blockWords), shift: Math.floor(place / blockWords) };
  };
  return blockLines.flatMap((circulants) =>
    upTo(blockWords).map((word) => ({
      lanes: lanesInWord(lanes, word),
      edges: circulants.map((circulant) => edgeOf(word, circulant)),
    })),
  );
}

/** The block rows of H on its side. */
export function transposed({ z, blockColumns, blockRows }: QuasiCyclic): Circulant[][] {
  const columns = upTo(blockColumns).map((): Circulant[] => []);
  for (const [row, circulants] of blockRows.entries())
    for (const { blockColumn, shift } of circulants)
      columns[blockColumn]?.push({ blockColumn: row, shift: (z - shift) % z });
  return columns;
}
