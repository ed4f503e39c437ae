import { type Reception, slotOfSource } from "./reception.kernel.ts";
import { type Substitution, solveColumns, spareSlot, sumSlots } from "./substitute.kernel.ts";
import { VECTOR_MEMORY_BYTES, VECTOR_SUM_BYTES, type VectorSum, vectorSum } from "./vector-sum.ts";

/** The same words of every column, solved. */
export interface Piece {
  /** Where it starts in a symbol. */
  readonly firstWord: number;
  column(column: number): Int32Array;
  /** Valid until the next call. */
  source(index: number): Int32Array;
}

/** Solves a reception with no deficit, a few megabytes at a time. `symbols` are in the order that they were kept. */
export function* solveInPieces(
  reception: Reception,
  symbols: readonly Int32Array[],
  vector: VectorSum | null = vectorSum() ?? null,
): Generator<Piece> {
  const {
    dense,
    fixedRows,
    terms: { length: mostTerms },
  } = reception.substitution;
  const total = symbols[0]?.length ?? 0;
  const slots = spareSlot(dense) + 1;
  const step = VECTOR_SUM_BYTES / 4;
  const room = Math.floor((VECTOR_MEMORY_BYTES / 4 - mostTerms) / slots / step);
  const width = step * Math.min(room, Math.ceil(total / step));
  const words = vector?.words ?? new Int32Array(slots * width + mostTerms);
  const terms = words.subarray(slots * width, slots * width + mostTerms);
  for (let firstWord = 0; firstWord < total; firstWord += width) {
    const used = Math.min(width, total - firstWord);
    const load = (start: number, number: number): void => {
      const symbol = symbols[number] as Int32Array;
      words.set(used === total ? symbol : symbol.subarray(firstWord, firstWord + used), start);
    };
    const sum: Substitution["sum"] = (slot, from, count) => {
      if (from >= 0) load(slot * width, from);
      if (vector === null) sumSlots(words, width, terms, slot, from, count);
      else vector.sum(terms.byteOffset, 4 * width, slot, from, count);
    };
    const substitution = { dense, fixedRows, terms, sum };
    const solved = { ...reception, substitution };
    const column = (slot: number): Int32Array => words.subarray(slot * width, slot * width + used);
    solveColumns(substitution);
    yield { firstWord, column, source: (index) => column(slotOfSource(solved, index)) };
  }
}
