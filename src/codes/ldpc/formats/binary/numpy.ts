import { parse } from "npyjs";
import { fault } from "../../../../input/text/place.ts";
import type { CodeDefinition } from "../../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../../math/matrix/limits.ts";
import { Entries } from "../entries.ts";
import { readArray } from "../numbers.ts";
import { readVariable, type Source } from "../source.ts";
import type { Archive } from "./zip.ts";

interface NumpyArray {
  readonly shape: readonly number[];
  readonly byColumn: boolean;
  readonly length: number;
  at(index: number): number;
}

/** npyjs reads only little-endian numbers. They start after the line that is the header. */
function turnLittleEndian(bytes: Uint8Array, orderAt: number, width: number): void {
  bytes[orderAt] = "<".charCodeAt(0);
  for (let at = bytes.indexOf(0x0a, orderAt) + 1; at < bytes.length; at += width)
    bytes.subarray(at, at + width).reverse();
}

/** `bytes` fills its buffer, and may be changed. */
function parseArray(source: Source, bytes: Uint8Array<ArrayBuffer>): NumpyArray {
  const head = String.fromCharCode(...bytes.subarray(0, 256));
  const found = /(?<='descr': ?')[<|>](?:[iu][1248]|f[248]|b1|[SU]3)(?=')/.exec(head);
  if (found === null)
    throw fault(
      source,
      undefined,
      "the NumPy array is damaged, or not of plain numbers. Save H.astype('<i4').",
    );
  const { 0: type, index } = found;
  // As bytes, truth values take an eighth of the memory, and letters need no reader of their own.
  if (/[bSU]/.test(type)) bytes.set([0x75, type.includes("U") ? 0x34 : 0x31], index + 1);
  if (type.startsWith(">")) turnLittleEndian(bytes, index, type.includes("U") ? 4 : Number(type[2]));
  try {
    const { data, shape, fortranOrder } = parse(bytes.buffer);
    const cells = data as unknown as ArrayLike<number | bigint>;
    if (cells.length === shape.reduce((count, size) => count * size, type.endsWith("3") ? 3 : 1))
      return { shape, byColumn: fortranOrder, length: cells.length, at: (place) => Number(cells[place]) };
  } catch {
    // The message below covers it.
  }
  throw fault(source, undefined, "the NumPy array is damaged or cut short. Copy or save it again.");
}

function readFull(source: Source, { shape, byColumn, at }: NumpyArray): CodeDefinition {
  const [m = 0, n = 0] = shape;
  if (shape.length !== 2)
    throw fault(source, undefined, `the array has ${shape.length} dimensions, and a matrix has 2.`);
  return readArray(source, m, n, (row, column) => at(byColumn ? column * m + row : row * n + column));
}

export function readNpy(source: Source, bytes: Uint8Array): CodeDefinition {
  return { ...readFull(source, parseArray(source, new Uint8Array(bytes))), format: "npy" };
}

/** What scipy.sparse.save_npz writes. */
function readSparse(source: Source, archive: Archive): CodeDefinition {
  const refuse = (): never => {
    throw fault(source, undefined, "the sparse matrix is damaged, or not CSR, CSC or COO. Save H.tocsr().");
  };
  const member = (name: string): NumpyArray => parseArray(source, (archive.get(`${name}.npy`) ?? refuse)());
  const [letters, shape] = [member("format"), member("shape")];
  const layout = String.fromCharCode(letters.at(0), letters.at(1), letters.at(2));
  if (shape.length !== 2 || !["csr", "csc", "coo"].includes(layout)) refuse();
  const [m, n] = [shape.at(0), shape.at(1)];
  const entries = new Entries(source, m, n);
  const values = member("data");
  checkMatrixSize(source.name, n, m, values.length);
  if (layout === "coo") {
    const [rows, columns] = [member("row"), member("col")];
    if (rows.length !== values.length || columns.length !== values.length) refuse();
    for (let one = 0; one < values.length; one++) entries.add(rows.at(one), columns.at(one), values.at(one));
    return entries.sparse();
  }
  const [starts, places, lists] = [member("indptr"), member("indices"), layout === "csr" ? m : n];
  if (starts.length !== lists + 1 || starts.at(0) !== 0 || places.length !== values.length) refuse();
  for (let list = 0; list < lists; list++) {
    const end = starts.at(list + 1);
    if (!(end >= starts.at(list) && end <= values.length)) refuse();
    for (let one = starts.at(list); one < end; one++) {
      if (layout === "csr") entries.add(list, places.at(one), values.at(one));
      else entries.add(places.at(one), list, values.at(one));
    }
  }
  return entries.sparse();
}

/** One sparse matrix of SciPy's, or the named arrays of numpy.savez. */
export function readNpz(source: Source, archive: Archive): CodeDefinition {
  if (archive.has("format.npy") && archive.has("shape.npy"))
    return { ...readSparse(source, archive), format: "npz" };
  const wanted = `${source.variable ?? (source.holds === "g" ? "G" : "H")}.npy`;
  const members = [...archive].filter(([name]) => name === wanted || !archive.has(wanted));
  const variables = members.map(([name, unpack]) => {
    const bytes = unpack();
    const [, rows = 0, columns = 0] =
      /'shape': ?\((\d+), ?(\d+)\)/.exec(String.fromCharCode(...bytes.subarray(0, 256))) ?? [];
    const read = (): CodeDefinition => readFull(source, parseArray(source, bytes));
    return { name: name.replace(/\.npy$/, ""), rows: Number(rows), columns: Number(columns), read };
  });
  return { ...readVariable(source, variables), format: "npz" };
}
