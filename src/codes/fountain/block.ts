import { byteLength, clearPadding } from "../../math/algebra/bits.kernel.ts";
import { addSymbol, contractBlock, expandBlock } from "./encode.kernel.ts";
import {
  checkRow,
  type FountainRow,
  type FountainShape,
  KIND_SYSTEMATIC_LT,
  KIND_TS004_V1,
  symbolRow,
} from "./rows.kernel.ts";

/** TS004 numbers its fragments from 1, in 14 bits. */
export const TS004_MAX_FRAGMENTS = 2 ** 14 - 1;

/** A fountain over one block of source symbols. */
export class FountainBlock {
  readonly shape: FountainShape;
  readonly symbolBits: number;
  readonly symbolBytes: number;
  private scratch: FountainRow | undefined;

  constructor(shape: FountainShape, symbolBits: number) {
    this.shape = shape;
    this.symbolBits = symbolBits;
    this.symbolBytes = byteLength(symbolBits);
  }

  /** Made late, since a stray packet may name a large block that never comes. */
  private get row(): FountainRow {
    this.scratch ??= { counter: 0, columns: new Int32Array(this.shape.columns) };
    return this.scratch;
  }

  get isTs004(): boolean {
    return this.shape.kind >= KIND_TS004_V1;
  }

  /** Whether the columns are intermediate symbols, and the first symbols sent are the source. */
  get isSystematicLt(): boolean {
    return this.shape.kind === KIND_SYSTEMATIC_LT;
  }

  /** Whether the first symbols sent are the source. */
  get isSystematic(): boolean {
    return this.isTs004 || this.isSystematicLt;
  }

  /** Every index lies below this. */
  get indexLimit(): number {
    return this.isTs004 ? TS004_MAX_FRAGMENTS : 2 ** 32;
  }

  /** The columns whose XOR is the symbol at `index`. */
  neighbours(index: number): Int32Array {
    return this.row.columns.slice(0, symbolRow(this.shape, index | 0, this.row));
  }

  /** The precode: the columns of each check sum to zero. */
  checks(): Int32Array[] {
    return Array.from({ length: this.shape.checks }, (_, check) =>
      this.row.columns.slice(0, checkRow(this.shape, check, this.row)),
    );
  }

  /** The columns, packed, from the source symbols. A short source is filled with zeros. */
  expand(source: Uint8Array): Uint8Array {
    const sourceBits = this.shape.sources * this.symbolBits;
    const columns = new Uint8Array(byteLength(this.shape.columns * this.symbolBits));
    columns.set(source.subarray(0, byteLength(sourceBits)));
    clearPadding(columns, sourceBits);
    expandBlock(this.shape, this.row, columns, this.symbolBits);
    return columns;
  }

  /** The source symbols, from the columns. */
  contract(columns: Uint8Array): Uint8Array {
    const bits = this.shape.sources * this.symbolBits;
    if (!this.isSystematicLt && bits % 8 === 0) return columns.slice(0, bits / 8);
    const source = new Uint8Array(byteLength(bits));
    contractBlock(this.shape, this.row, columns, source, this.symbolBits);
    return source;
  }

  /** XORs `count` symbols, from the index `first` on, into `to`. */
  addSymbols(columns: Uint8Array, first: number, count: number, to: Uint8Array): void {
    for (let place = 0; place < count; place++) {
      addSymbol(this.shape, this.row, columns, (first + place) | 0, to, place, this.symbolBits);
    }
  }
}
