import { clz, type i32 } from "../../../math/fixed/intrinsics.ts";
import { xorSymbol } from "../encode.kernel.ts";
import { checkRow, type FountainRow, type FountainShape } from "../rows.kernel.ts";

/**
 * Gaussian elimination as symbols arrive, in memory that is fixed beforehand. An equation is its sum, in
 * `sumWords` words, and then a bit for each column. It is kept in the row of its last column.
 */
export interface Elimination {
  readonly sumWords: i32;
  readonly rowWords: i32;
  /** A row for each column, and one for the equation that is being reduced. */
  readonly words: Int32Array;
  readonly filled: Uint8Array;
  /** Scratch of one symbol. */
  readonly symbol: Uint8Array;
  /** The columns less the rank. */
  deficit: i32;
}

function addWords(words: Int32Array, to: i32, from: i32, count: i32): void {
  for (let word: i32 = 0; word < count; word++)
    words[to + word] = (words[to + word] as i32) ^ (words[from + word] as i32);
}

/** Takes the equation that the first `count` columns of `row` sum to `symbol`, unless it follows from others. */
export function eliminateRow(system: Elimination, row: FountainRow, count: i32, symbol: Uint8Array): void {
  const words = system.words;
  const start: i32 = Math.imul(system.filled.length, system.rowWords);
  const bits: i32 = start + system.sumWords;
  words.fill(0, start);
  for (let byte: i32 = 0; byte < system.symbol.length; byte++) {
    const at: i32 = start + (byte >> 2);
    words[at] = (words[at] as i32) | ((symbol[byte] as i32) << ((byte & 3) << 3));
  }
  for (let index: i32 = 0; index < count; index++) {
    const column = row.columns[index] as i32;
    words[bits + (column >> 5)] = (words[bits + (column >> 5)] as i32) | (1 << (column & 31));
  }
  for (let word: i32 = (system.filled.length - 1) >> 5; word >= 0; word--) {
    while ((words[bits + word] as i32) !== 0) {
      const last: i32 = (word << 5) + 31 - clz(words[bits + word] as i32);
      const home: i32 = Math.imul(last, system.rowWords);
      if ((system.filled[last] as i32) === 0) {
        words.copyWithin(home, start, start + system.rowWords);
        system.filled[last] = 1;
        system.deficit--;
        return;
      }
      addWords(words, start, home, system.sumWords + word + 1);
    }
  }
}

/** Leaves only the precode's checks. */
export function beginElimination(shape: FountainShape, row: FountainRow, system: Elimination): void {
  system.filled.fill(0);
  system.symbol.fill(0);
  system.deficit = shape.columns;
  for (let check: i32 = 0; check < shape.checks; check++)
    eliminateRow(system, row, checkRow(shape, check, row), system.symbol);
}

/** With no deficit: writes the columns, packed. Each row is left holding its own column alone. */
export function solveElimination(system: Elimination, block: Uint8Array, bits: i32): void {
  const words = system.words;
  block.fill(0);
  for (let column: i32 = 0; column < system.filled.length; column++) {
    const start: i32 = Math.imul(column, system.rowWords);
    for (let word: i32 = 0; word <= column >> 5; word++) {
      const own: i32 = word === column >> 5 ? 1 << (column & 31) : 0;
      let others = (words[start + system.sumWords + word] as i32) ^ own;
      words[start + system.sumWords + word] = own;
      while (others !== 0) {
        const place: i32 = 31 - clz(others);
        addWords(words, start, Math.imul((word << 5) + place, system.rowWords), system.sumWords);
        others ^= 1 << place;
      }
    }
    for (let byte: i32 = 0; byte < system.symbol.length; byte++)
      system.symbol[byte] = (words[start + (byte >> 2)] as i32) >> ((byte & 3) << 3);
    xorSymbol(block, column, system.symbol, 0, bits);
  }
}
