import { fault, placeIn } from "../../../input/text/place.ts";
import type { CodeDefinition } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { scanNumbers } from "../../../math/matrix/number-rows.ts";
import { readColumnMajor, readCoordinates } from "./matrix-market.ts";
import { chooseVariable, type Source, type Variable } from "./source.ts";
import { cellEntries } from "./tables.ts";

/** How Octave's `save` starts each variable. */
export const OCTAVE_VARIABLE = /^[#%] name: *(\S+)\s*\n[#%] type: *(.*)/m;

interface Section extends Variable {
  readonly text: string;
  readonly start: number;
  readonly sparse: boolean;
}

function stated(text: string, key: string): number | undefined {
  const value = new RegExp(`^[#%] ${key}: *(\\d+)`, "m").exec(text)?.[1];
  return value === undefined ? undefined : Number(value);
}

function sections(text: string): Section[] {
  const heads = [...text.matchAll(new RegExp(OCTAVE_VARIABLE, "gm"))];
  return heads.flatMap(({ 1: name = "", 2: type = "", index: start }, index) => {
    if (!/matrix/.test(type) || /complex|diagonal|permutation/.test(type)) return [];
    const body = text.slice(start, heads[index + 1]?.index);
    const [, height, width] = /^[#%] ndims: *2\s+(\d+)\s+(\d+)/m.exec(body) ?? [];
    const rows = stated(body, "rows") ?? Number(height ?? 0);
    const columns = stated(body, "columns") ?? Number(width ?? 0);
    return [{ name, rows, columns, text: body, start, sparse: type.includes("sparse") }];
  });
}

function readSection(
  source: Source,
  { text, rows: m, columns: n, sparse }: Section,
  line: number,
): CodeDefinition {
  checkMatrixSize(placeIn(source, line), n, m);
  const { rows } = scanNumbers(source, text, line);
  if (sparse) return readCoordinates(source, [m, n, stated(text, "nnz") ?? rows.count], line, rows);
  if (stated(text, "ndims") !== undefined) return readColumnMajor(source, rows);
  if (rows.count !== m)
    throw fault(source, line, `the header promises ${m} rows, but the file holds ${rows.count}.`);
  return cellEntries(source, rows, n).full();
}

export function readOctave(source: Source, text: string): CodeDefinition {
  const section = chooseVariable(source, sections(text));
  const line = text.slice(0, section.start).split("\n").length;
  return { ...readSection(source, section, line), format: "octave" };
}
