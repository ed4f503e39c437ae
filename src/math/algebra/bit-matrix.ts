/** Columns cleared in one sweep, by a table of their pivot rows' sums (the "four Russians" method). */
const GROUP = 8;

/** A dense matrix over GF(2). Column 0 of a row is the top bit of its first word. */
export class BitMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Words a row. */
  readonly stride: number;
  readonly words: Int32Array;

  constructor(rows: number, columns: number) {
    this.rows = rows;
    this.columns = columns;
    this.stride = Math.ceil(columns / 32);
    this.words = new Int32Array(rows * this.stride);
  }

  /** From the columns of each row's ones. Column p of the result is their column order[p]. */
  static fromSupports(rows: readonly Iterable<number>[], order: readonly number[]): BitMatrix {
    const placeOf = new Int32Array(order.length);
    for (const [place, column] of order.entries()) placeOf[column] = place;
    const matrix = new BitMatrix(rows.length, order.length);
    for (const [row, ones] of rows.entries())
      for (const column of ones) matrix.flip(row, placeOf[column] as number);
    return matrix;
  }

  get(row: number, column: number): number {
    return ((this.words[row * this.stride + (column >> 5)] as number) >>> (31 - (column & 31))) & 1;
  }

  flip(row: number, column: number): void {
    const place = row * this.stride + (column >> 5);
    this.words[place] = (this.words[place] as number) ^ (1 << (31 - (column & 31)));
  }

  row(index: number): Int32Array {
    return this.words.subarray(index * this.stride, (index + 1) * this.stride);
  }

  /**
   * Brings the first `limit` columns to reduced row echelon form, in place. Returns the pivot column of each
   * leading row: the columns that are independent of those before them.
   */
  reduce(limit: number = this.columns): number[] {
    const pivots: number[] = [];
    const sums = new Int32Array(this.stride << GROUP);
    for (let first = 0; first < limit && pivots.length < this.rows; first += GROUP) {
      const top = pivots.length;
      const found = this.pivotGroup(top, first, Math.min(first + GROUP, limit));
      if (found.length > 0) this.clearGroup(top, first, found, sums);
      pivots.push(...found);
    }
    return pivots;
  }

  private groupBits(row: number, first: number): number {
    return ((this.words[row * this.stride + (first >> 5)] as number) >>> (24 - (first & 31))) & 0xff;
  }

  private addRow(to: number, from: number): void {
    xorWords(this.words, to * this.stride, this.words, from * this.stride, this.stride);
  }

  /** Moves the group's pivot rows to `top`, reduced among themselves. */
  private pivotGroup(top: number, first: number, end: number): number[] {
    const found: number[] = [];
    let present = 0;
    for (let row = top; row < this.rows; row++) present |= this.groupBits(row, first);
    for (let column = first; column < end && present !== 0; column++) {
      const next = top + found.length;
      const reducedBit = (row: number): number =>
        found.reduce(
          (bit, pivot, index) => bit ^ (this.get(row, pivot) & this.get(top + index, column)),
          this.get(row, column),
        );
      let row = next;
      while (row < this.rows && (this.groupBits(row, first) === 0 || reducedBit(row) === 0)) row++;
      if (row === this.rows) continue;
      const held = this.row(row).slice();
      this.row(row).set(this.row(next));
      this.row(next).set(held);
      for (const [index, pivot] of found.entries()) if (this.get(next, pivot)) this.addRow(next, top + index);
      for (let above = top; above < next; above++) if (this.get(above, column)) this.addRow(above, next);
      found.push(column);
    }
    return found;
  }

  private clearGroup(top: number, first: number, found: readonly number[], sums: Int32Array): void {
    const { stride, words } = this;
    const skip = first >> 5;
    const width = stride - skip;
    let mask = 0;
    const filled = [0];
    sums.fill(0, 0, width);
    for (const [index, column] of found.entries()) {
      const bit = 0x80 >> (column - first);
      mask |= bit;
      for (const pattern of [...filled]) {
        sums.copyWithin((pattern | bit) * width, pattern * width, (pattern + 1) * width);
        xorWords(sums, (pattern | bit) * width, words, (top + index) * stride + skip, width);
        filled.push(pattern | bit);
      }
    }
    for (let row = 0; row < this.rows; row++) {
      const pattern = row >= top && row < top + found.length ? 0 : this.groupBits(row, first) & mask;
      if (pattern !== 0) xorWords(words, row * stride + skip, sums, pattern * width, width);
    }
  }
}

export function wordBit(words: Int32Array, place: number): boolean {
  return (words[place >> 5] as number) << (place & 31) < 0;
}

export function xorWords(to: Int32Array, at: number, from: Int32Array, start: number, count: number): void {
  for (let index = 0; index < count; index++)
    to[at + index] = (to[at + index] as number) ^ (from[start + index] as number);
}
