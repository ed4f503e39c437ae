import { fault, placeIn } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { scanNumbers } from "../../../math/matrix/number-rows.ts";
import { readColumnMajor, readCoordinates } from "./matrix-market.ts";
import type { Source, Variable } from "./source.ts";
import { cellEntries } from "./tables.ts";

/** How Octave's `save` starts each variable. */
export const OCTAVE_VARIABLE = /^[#%] name: *(\S+)\s*\n[#%] type: *(.*)/m;

const MOST_DEPTH = 32;

function stated(text: string, key: string): number | undefined {
  const value = new RegExp(`^[#%] ${key}: *(\\d+)`, "m").exec(text)?.[1];
  return value === undefined ? undefined : Number(value);
}

function sizesOf(body: string): number[] {
  const sizes = /^[#%] ndims: *\d+\s+(\d[\d ]*)/m.exec(body)?.[1];
  return sizes?.trim().split(/ +/).map(Number) ?? [stated(body, "rows") ?? 0, stated(body, "columns") ?? 0];
}

/** How many of the variables that follow lie directly inside this one. */
function membersOf(type: string, body: string): number {
  if (/\bcell\b/.test(type)) return sizesOf(body).reduce((count, size) => count * size, 1);
  return /struct|class|function handle/.test(type) ? (stated(body, "length") ?? 0) : 0;
}

function readSection(source: Source, text: string, sparse: boolean, line: number): CodeDefinition {
  const [m = 0, n = 0] = sizesOf(text);
  checkMatrixSize(placeIn(source, line), n, m);
  const { rows } = scanNumbers(source, text, line);
  if (sparse) return readCoordinates(source, [m, n, stated(text, "nnz") ?? rows.count], line, rows);
  if (stated(text, "ndims") !== undefined) return readColumnMajor(source, rows);
  if (rows.count !== m)
    throw fault(source, line, `the header promises ${m} rows, but the file holds ${rows.count}.`);
  return cellEntries(source, rows, n).full();
}

/** The matrices of a file. Those in a struct are named `code.H`, and those in a cell `codes.1`. */
export function octaveVariables(source: Source, text: string): Variable[] {
  const heads = [...text.matchAll(new RegExp(OCTAVE_VARIABLE, "gm"))];
  const holders: { readonly name: string; readonly members: number; seen: number }[] = [];
  return heads.flatMap(({ 1: own = "", 2: type = "", index: start }, index) => {
    while (holders.length > 0 && holders.at(-1)?.seen === holders.at(-1)?.members) holders.pop();
    const holder = holders.at(-1);
    if (holder !== undefined) holder.seen++;
    const name =
      holder === undefined ? own : `${holder.name}.${own === "<cell-element>" ? holder.seen : own}`;
    const body = text.slice(start, heads[index + 1]?.index);
    if (holders.push({ name, members: membersOf(type, body), seen: 0 }) > MOST_DEPTH)
      throw fault(source, undefined, "its structs nest too deeply. Save H by itself.");
    const [rows = 0, columns = 0, ...more] = sizesOf(body);
    if (!/matrix/.test(type) || /complex|diagonal|permutation/.test(type) || more.length > 0) return [];
    const line = (): number => text.slice(0, start).split("\n").length;
    const read = (): CodeDefinition => ({
      ...readSection(source, body, type.includes("sparse"), line()),
      format: "octave",
    });
    return [{ name, rows, columns, read }];
  });
}
