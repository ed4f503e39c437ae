import type { InputError } from "../../../input/errors.ts";
import { IntList } from "../../../input/text/int-list.ts";
import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize, LIMITS } from "../../../math/matrix/limits.ts";
import { ByteStream, inflate } from "./byte-stream.ts";
import { Entries } from "./entries.ts";
import { chooseVariable, type Source, type Variable } from "./source.ts";

// The numbers are those of MathWorks' "MAT-File Format", level 5.
const HEADER_BYTES = 128;
const MATRIX = 14;
const COMPRESSED = 15;
const SPARSE_CLASS = 5;
const LAST_NUMERIC_CLASS = 15;
const LOGICAL_FLAG = 0x200;
const COMPLEX_FLAG = 0x800;
const BYTES = 2;

const BATCH_BYTES = 2 ** 16;
const MOST_VARIABLES = 1000;
const LONGEST_HEAD_ELEMENT = 256;
const DEFLATE_RATIO = 1032;

type Getter = (view: DataView, offset: number, little: boolean) => number;

/** By data type: the size of a number, and how to read it. */
const NUMBER_TYPES: Readonly<Record<number, readonly [number, Getter]>> = {
  1: [1, (view, offset) => view.getInt8(offset)],
  2: [1, (view, offset) => view.getUint8(offset)],
  3: [2, (view, offset, little) => view.getInt16(offset, little)],
  4: [2, (view, offset, little) => view.getUint16(offset, little)],
  5: [4, (view, offset, little) => view.getInt32(offset, little)],
  6: [4, (view, offset, little) => view.getUint32(offset, little)],
  7: [4, (view, offset, little) => view.getFloat32(offset, little)],
  9: [8, (view, offset, little) => view.getFloat64(offset, little)],
  12: [8, (view, offset, little) => Number(view.getBigInt64(offset, little))],
  13: [8, (view, offset, little) => Number(view.getBigUint64(offset, little))],
  16: [1, (view, offset) => view.getUint8(offset)],
};

function damaged(source: Source): InputError {
  return fault(source, undefined, "the MAT-file is damaged or cut short. Copy or save it again.");
}

/** One variable. Its head is read at once, and its numbers only if it is chosen. */
class MatVariable implements Variable {
  readonly name: string = "";
  readonly rows: number = 0;
  readonly columns: number = 0;
  private readonly source: Source;
  private readonly stream: ByteStream;
  private readonly little: boolean;
  private readonly flags: number;
  private readonly size: number;
  private left: number;

  constructor(source: Source, stream: ByteStream, little: boolean) {
    this.source = source;
    this.stream = stream;
    this.little = little;
    const tag = stream.take(8);
    if (tag.getUint32(0, little) !== MATRIX) throw damaged(source);
    this.size = tag.getUint32(4, little);
    this.left = this.size;
    this.flags = this.size === 0 ? 0 : (this.list(LONGEST_HEAD_ELEMENT)[0] ?? 0);
    const kind = this.flags & 0xff;
    if (kind < SPARSE_CLASS || kind > LAST_NUMERIC_CLASS || (this.flags & COMPLEX_FLAG) !== 0) return;
    const [rows = 0, columns = 0, ...more] = this.list(LONGEST_HEAD_ELEMENT);
    this.name = String.fromCharCode(...this.list(LONGEST_HEAD_ELEMENT));
    if (more.length === 0) [this.rows, this.columns] = [rows, columns];
  }

  read(fileBytes: number): CodeDefinition {
    const { source, rows, columns } = this;
    const entries = new Entries(source, rows, columns);
    if (this.size > LIMITS.inflatedBytes) {
      const [size, limit] = [this.size, LIMITS.inflatedBytes].map((bytes) => Math.ceil(bytes / 2 ** 20));
      throw fault(
        source,
        undefined,
        `the matrix inflates to ${size} MB, over the limit of ${limit} MB. Save sparse(H).`,
      );
    }
    if (this.size > DEFLATE_RATIO * fileBytes) throw damaged(source);
    const sparse = (this.flags & 0xff) === SPARSE_CLASS;
    if (sparse) this.readSparse(entries);
    else {
      this.element(rows * columns, rows * columns, (value, index) => {
        if (value !== 0) entries.add(index % rows, Math.floor(index / rows), value);
      });
    }
    this.stream.finish(this.left);
    return sparse ? entries.sparse() : entries.full();
  }

  private readSparse(entries: Entries): void {
    const rowOf = this.list(LIMITS.ones);
    const starts = this.list(this.columns + 1);
    const ones = starts[this.columns] ?? -1;
    checkMatrixSize(this.source.name, this.columns, this.rows, ones);
    const rising = starts.every((start, column) =>
      column === 0 ? start === 0 : start >= (starts[column - 1] as number),
    );
    if (ones < 0 || ones > rowOf.length || !rising) throw damaged(this.source);
    let column = 0;
    const add = (value: number, index: number): void => {
      if (index >= ones) return;
      while (index >= (starts[column + 1] as number)) column++;
      entries.add(rowOf[index] as number, column, value);
    };
    this.element(ones, LIMITS.ones, add, (this.flags & LOGICAL_FLAG) !== 0);
  }

  private take(count: number): DataView {
    this.left -= count;
    if (this.left < 0) throw damaged(this.source);
    return this.stream.take(count);
  }

  private list(most: number): Int32Array {
    const values = new IntList();
    this.element(0, most, (value) => values.push(value));
    return values.view();
  }

  /** Visits the `least` to `most` numbers of the next element. One of four bytes or fewer shares its tag's word. */
  private element(
    least: number,
    most: number,
    visit: (value: number, index: number) => void,
    logical = false,
  ): void {
    const word = this.take(4).getUint32(0, this.little);
    const small = word >>> 16 !== 0;
    const size = small ? word >>> 16 : this.take(4).getUint32(0, this.little);
    // MATLAB stores the bytes of a sparse logical matrix under the tag of doubles.
    const [width, get] = NUMBER_TYPES[logical && size < 8 * least ? BYTES : word & 0xffff] ?? [];
    if (width === undefined || get === undefined || size % width !== 0) throw damaged(this.source);
    if (size > this.left || size / width < least || size / width > most) throw damaged(this.source);
    for (let done = 0; done < size; done += BATCH_BYTES) {
      const view = this.take(Math.min(BATCH_BYTES, size - done));
      for (let offset = 0; offset < view.byteLength; offset += width) {
        visit(get(view, offset, this.little), (done + offset) / width);
      }
    }
    this.take(Math.min(this.left, small ? -size & 3 : -size & 7));
  }
}

function ascii(bytes: Uint8Array, from: number, to: number): string {
  return String.fromCharCode(...bytes.subarray(from, to));
}

export function isMatlab(bytes: Uint8Array): boolean {
  return /^MATLAB \d\.\d MAT-file/.test(ascii(bytes, 0, 20));
}

export function readMatlab(source: Source, bytes: Uint8Array): CodeDefinition {
  if (ascii(bytes, 7, 10) === "7.3") {
    throw fault(
      source,
      undefined,
      "a version 7.3 MAT-file is HDF5, which is not read. Save it with save(file, 'H', '-v7').",
    );
  }
  const broken = (): InputError => damaged(source);
  const order = ascii(bytes, HEADER_BYTES - 2, HEADER_BYTES);
  if (order !== "IM" && order !== "MI") throw broken();
  const little = order === "IM";
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const variables: MatVariable[] = [];
  for (let start = HEADER_BYTES; start + 8 <= bytes.length; ) {
    const end = start + 8 + view.getUint32(start + 4, little);
    if (end > bytes.length) throw broken();
    if (variables.length === MOST_VARIABLES)
      throw fault(source, undefined, "it holds too many variables. Save H by itself.");
    const compressed = view.getUint32(start, little) === COMPRESSED;
    const pieces = compressed
      ? inflate(bytes.subarray(start + 8, end), broken)
      : [bytes.subarray(start, end)];
    variables.push(new MatVariable(source, new ByteStream(pieces, broken), little));
    start = end;
  }
  const named = variables.filter(({ name }) => name !== "");
  return { ...chooseVariable(source, named).read(bytes.length), format: "matlab" };
}
