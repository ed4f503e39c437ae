import type { InputError } from "../../../../input/errors.ts";
import { IntList } from "../../../../input/text/int-list.ts";
import { fault } from "../../../../input/text/place.ts";
import type { Source } from "../source.ts";
import type { ByteStream } from "./byte-stream.ts";

// The numbers are those of MathWorks' "MAT-File Format", level 5.
const MATRIX = 14;
const BYTES = 2;
const BATCH_BYTES = 2 ** 16;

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

export function damaged(source: Source): InputError {
  return fault(source, undefined, "the MAT-file is damaged or cut short. Copy or save it again.");
}

/** The data elements of one array, in order. */
export class MatElements {
  readonly source: Source;
  readonly stream: ByteStream;
  readonly little: boolean;
  readonly size: number;
  left: number;

  constructor(source: Source, stream: ByteStream, little: boolean) {
    this.source = source;
    this.stream = stream;
    this.little = little;
    const tag = stream.take(8);
    if (tag.getUint32(0, little) !== MATRIX) throw damaged(source);
    this.size = tag.getUint32(4, little);
    this.left = this.size;
  }

  /** The data type of the next element. */
  peekType(): number {
    return this.stream.peek(4).getUint32(0, this.little) & 0xffff;
  }

  /** The array that comes next inside this one. */
  member(): MatElements {
    const member = new MatElements(this.source, this.stream, this.little);
    this.left -= 8 + member.size;
    if (this.left < 0) throw damaged(this.source);
    return member;
  }

  take(count: number): DataView {
    this.left -= count;
    if (this.left < 0) throw damaged(this.source);
    return this.stream.take(count);
  }

  list(most: number): Int32Array {
    const values = new IntList();
    this.element(0, most, (value) => values.push(value));
    return values.view();
  }

  /** Visits the `least` to `most` numbers of the next element. One of four bytes or fewer shares its tag's word. */
  element(least: number, most: number, visit: (value: number, index: number) => void, logical = false): void {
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
