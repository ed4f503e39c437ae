import type { InputError } from "../../../../input/errors.ts";
import { fault } from "../../../../input/text/place.ts";
import type { CodeDefinition } from "../../../../math/matrix/definition.ts";
import { checkMatrixSize, LIMITS } from "../../../../math/matrix/limits.ts";
import { Entries } from "../entries.ts";
import type { Source, Variable } from "../source.ts";
import { ByteStream, DEFLATE_RATIO, inflate } from "./byte-stream.ts";
import { damaged, MatElements } from "./mat-elements.ts";

// The numbers are those of MathWorks' "MAT-File Format", level 5.
const HEADER_BYTES = 128;
const COMPRESSED = 15;
const INT32 = 5;
const STRUCT_CLASS = 2;
const SPARSE_CLASS = 5;
const LAST_NUMERIC_CLASS = 15;
const LOGICAL_FLAG = 0x200;
const COMPLEX_FLAG = 0x800;

const MOST_VARIABLES = 1000;
const MOST_DEPTH = 8;
const LONGEST_HEAD_ELEMENT = 256;

/** An array whose head has been read. */
interface MatArray extends Omit<Variable, "read"> {
  readonly flags: number;
  readonly elements: MatElements;
}

/** The real matrix that comes next, or those inside a struct. Each can be read only until the next is asked for. */
function* arraysIn(elements: MatElements, depth: number, path?: string): Generator<MatArray> {
  const flags = elements.size === 0 ? 0 : (elements.list(LONGEST_HEAD_ELEMENT)[0] ?? 0);
  const kind = flags & 0xff;
  const numeric = kind >= SPARSE_CLASS && kind <= LAST_NUMERIC_CLASS && (flags & COMPLEX_FLAG) === 0;
  if (!numeric && kind !== STRUCT_CLASS) return;
  const [rows = 0, columns = 0, ...more] = elements.list(LONGEST_HEAD_ELEMENT);
  const own = String.fromCharCode(...elements.list(LONGEST_HEAD_ELEMENT));
  const name = path ?? own;
  if (name === "" || more.length > 0) return;
  if (numeric) yield { name, rows, columns, flags, elements };
  if (numeric || rows * columns !== 1 || depth === 0 || elements.size > LIMITS.inflatedBytes) return;
  const [width = 0] = elements.list(1);
  const letters = elements.list(MOST_VARIABLES * 64);
  if (width < 1 || width > LONGEST_HEAD_ELEMENT) return;
  for (let start = 0; start < letters.length; start += width) {
    const field = String.fromCharCode(...letters.subarray(start, start + width)).split("\0")[0];
    const member = elements.member();
    yield* arraysIn(member, depth - 1, `${name}.${field}`);
    member.stream.skip(member.left);
  }
}

function readSparse(array: MatArray, entries: Entries): void {
  const rowOf = array.elements.list(LIMITS.ones);
  const starts = array.elements.list(array.columns + 1);
  const ones = starts[array.columns] ?? -1;
  checkMatrixSize(array.elements.source.name, array.columns, array.rows, ones);
  const rising = starts.every((start, column) =>
    column === 0 ? start === 0 : start >= (starts[column - 1] as number),
  );
  if (ones < 0 || ones > rowOf.length || !rising) throw damaged(array.elements.source);
  let column = 0;
  const add = (value: number, index: number): void => {
    if (index >= ones) return;
    while (index >= (starts[column + 1] as number)) column++;
    entries.add(rowOf[index] as number, column, value);
  };
  array.elements.element(ones, LIMITS.ones, add, (array.flags & LOGICAL_FLAG) !== 0);
}

function readArray(array: MatArray, fileBytes: number): CodeDefinition {
  const { rows, columns, flags, elements } = array;
  const { source } = elements;
  const entries = new Entries(source, rows, columns);
  if (elements.size > LIMITS.inflatedBytes) {
    const [size, limit] = [elements.size, LIMITS.inflatedBytes].map((bytes) => Math.ceil(bytes / 2 ** 20));
    throw fault(
      source,
      undefined,
      `the matrix inflates to ${size} MB, over the limit of ${limit} MB. Save sparse(H).`,
    );
  }
  if (elements.size > DEFLATE_RATIO * fileBytes) throw damaged(source);
  if ((flags & 0xff) === SPARSE_CLASS) {
    readSparse(array, entries);
    return entries.sparse();
  }
  // Octave gives a sparse logical matrix the class of a full one, which takes one byte a cell.
  if ((flags & LOGICAL_FLAG) !== 0 && elements.peekType() === INT32)
    throw fault(
      source,
      undefined,
      "Octave writes a sparse logical matrix in a form that nothing reads. Save double(H).",
    );
  elements.element(rows * columns, rows * columns, (value, index) => {
    if (value !== 0) entries.add(index % rows, Math.floor(index / rows), value);
  });
  return entries.full();
}

function ascii(bytes: Uint8Array, from: number, to: number): string {
  return String.fromCharCode(...bytes.subarray(from, to));
}

export function isMatlab(bytes: Uint8Array): boolean {
  return /^MATLAB \d\.\d MAT-file/.test(ascii(bytes, 0, 20));
}

/** The matrices of a file. Only their heads are read, until one is chosen. */
export function matlabVariables(source: Source, bytes: Uint8Array): Variable[] {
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
  const variables: Variable[] = [];
  let searched = 0;
  for (let next = HEADER_BYTES, count = 0; next + 8 <= bytes.length; count++) {
    const start = next;
    const end = start + 8 + view.getUint32(start + 4, little);
    if (end > bytes.length) throw broken();
    if (Math.max(count, variables.length) >= MOST_VARIABLES)
      throw fault(source, undefined, "it holds too many variables. Save H by itself.");
    const compressed = view.getUint32(start, little) === COMPRESSED;
    const open = (): MatElements => {
      const pieces = compressed
        ? inflate(bytes.subarray(start + 8, end), broken)
        : [bytes.subarray(start, end)];
      return new MatElements(source, new ByteStream(pieces, broken), little);
    };
    const read = (name: string): CodeDefinition => {
      const whole = open();
      for (const array of arraysIn(whole, MOST_DEPTH)) {
        if (array.name !== name) continue;
        const definition = readArray(array, bytes.length);
        whole.stream.finish(array.elements === whole ? whole.left : whole.size);
        return { ...definition, format: "matlab" };
      }
      throw broken();
    };
    const whole = open();
    // Searching a struct inflates it, so all of them together are held to the limit.
    for (const { name, rows, columns } of arraysIn(whole, searched < LIMITS.inflatedBytes ? MOST_DEPTH : 0)) {
      if (variables.push({ name, rows, columns, read: () => read(name) }) > MOST_VARIABLES) break;
    }
    searched += whole.size - whole.left;
    next = end;
  }
  return variables;
}
