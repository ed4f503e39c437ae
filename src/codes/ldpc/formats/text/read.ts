import { fault } from "../../../../input/text/place.ts";
import { withoutComments } from "../../../../input/text/row-texts.ts";
import type { CodeDefinition } from "../../../../math/matrix/definition.ts";
import { type Scan, scanNumbers } from "../../../../math/matrix/number-rows.ts";
import { LIST_FORMATS } from "../keys.ts";
import { LIST_HINT, readNumbers } from "../numbers.ts";
import { readVariable, type Source, type Variable } from "../source.ts";
import { asAssignments, withoutLongComments, withoutRowNames, withoutRules } from "./dialects.ts";
import { toDecimal } from "./hex.ts";
import { findLiterals, type Literal } from "./program.ts";
import { takeSums } from "./sums.ts";

export const FORMATS = "alist, .qc, a base matrix, dense text or CSV, or another format of docs/codes.md";

function listsPlaces({ format = "" }: Source): boolean {
  return [...LIST_FORMATS, "alist"].includes(format);
}

/** The cells of a row, where `n=` gives the columns of H. */
function givenWidth(source: Source): number | undefined {
  return source.n === undefined || listsPlaces(source) ? undefined : source.n / (source.lift ?? 1);
}

function inRowsOf(source: Source, scan: Scan, width: number): Scan {
  const { length } = scan.rows.values;
  if (Number.isInteger(width) && length % width === 0) return { ...scan, rows: scan.rows.inRowsOf(width) };
  throw fault(source, scan.rows.line(0), `its ${length} numbers do not fill rows of ${width}.`);
}

function scanTable(given: Source, text: string, line: number): { source: Source; scan: Scan } {
  const decimal = toDecimal(given, `${"\n".repeat(line - 1)}${text}`);
  const { text: plain, sums } = takeSums(decimal, given.lift !== undefined && !listsPlaces(given));
  const source = { ...given, sums };
  const scan = scanNumbers(source, plain, 1, LIST_FORMATS.includes(given.format ?? "") ? 1 : undefined);
  if (scan.rows.count > 0) return { source, scan };
  throw fault(
    source,
    undefined,
    `it ${text.trim() === "" ? "is empty" : "holds no matrix"}. Give ${FORMATS}.`,
  );
}

/** A table of numbers in any layout, without comments. With `n=`, one line or one column is cut into rows. */
export function readTableText(given: Source, text: string): CodeDefinition {
  const { source, scan } = scanTable(given, withoutRules(withoutRowNames(text)), 1);
  const width = givenWidth(source);
  if (width === undefined || (scan.rows.count > 1 && scan.rows.width(0) > 1))
    return readNumbers(source, scan);
  return readNumbers(
    { header: false, index: false, format: "dense", ...source },
    inRowsOf(source, scan, width),
  );
}

/** In C it is the declaration that gives the rows, and the ends of lines mean nothing. */
function readLiteral(given: Source, { name, text, line, shape, doubt }: Literal): CodeDefinition {
  if (doubt !== undefined) throw fault(given, line, `${name} ${doubt}`);
  const { source, scan: found } = scanTable({ header: false, index: false, ...given }, text, line);
  const [height = Number.NaN, declared = Number.NaN] = shape.length > 1 ? shape : [];
  const nested = /^[[{]\s*[[{(]/.test(text);
  const flat = !nested && (shape.length > 0 || found.rows.count === 1);
  const width = declared || givenWidth(source) || found.rows.values.length / height;
  if (flat && (shape.length > 2 || (!width && shape.length > 0))) {
    const cause = `${name} is one run of numbers, and the length of its rows is not known.`;
    throw fault(
      source,
      line,
      `${cause} Put braces round each row, or give the columns of H as n=. ${LIST_HINT}`,
    );
  }
  const scan = flat && width ? inRowsOf(source, found, width) : found;
  const { rows } = scan;
  if (
    rows.count !== (height || rows.count) ||
    (!listsPlaces(source) && rows.width(0) !== (declared || rows.width(0)))
  ) {
    const sizes = shape.map((size) => `[${size || ""}]`).join("");
    throw fault(
      source,
      line,
      `${name} is declared as ${sizes}, but holds ${rows.count} rows of ${rows.width(0)}.`,
    );
  }
  return readNumbers(source, scan);
}

/** The size of a literal, near enough to tell a table from a list. */
function roughSize({ text, shape: [height, width] }: Literal): Pick<Variable, "rows" | "columns"> {
  const nested = /^[[{]\s*[[{(]/.test(text);
  const parts = text.replace(/\.\.\.\s*\n/g, "").split(nested ? /[\]})]/ : /[;\n]/);
  const rows = parts.filter((row) => /\w/.test(row));
  if (width)
    return { rows: height || Math.ceil((text.match(/[\w.]+/g)?.length ?? 0) / width), columns: width };
  return { rows: rows.length, columns: rows[0]?.match(/[\w.]+/g)?.length ?? 0 };
}

/** Text that is a table, or a program that holds tables among other things. */
export function readText(source: Source, text: string): CodeDefinition {
  const clean = asAssignments(withoutComments(withoutLongComments(text)));
  const { literals, computed } = findLiterals(source, text, clean);
  const outside = literals.reduce((count, literal) => count - literal.text.length, clean.length);
  // Brackets in a title above a plain table are no program.
  const titled = literals.every((literal) => literal.text.length < Math.min(40, outside / 2));
  const plain =
    source.variable === undefined &&
    titled &&
    /^[-\d \t,;]{3,}\n[-\d \t,;]{3,}$/m.test(clean) &&
    literals.every(({ text: body }) => !body.includes("\n"));
  if (literals.length === 0 || plain) return readTableText(source, clean);
  const variables = literals.map((literal) => ({
    name: literal.name,
    ...roughSize(literal),
    read(): CodeDefinition {
      const { name, line } = literal;
      if (computed.has(name) || literals.some((other) => other !== literal && other.name === name))
        throw fault(source, line, `${name} is set more than once. Keep one value, or save the last.`);
      if (source.variable === undefined && source.lift === undefined && computed.has("H") && name !== "G")
        throw fault(
          source,
          line,
          `H is computed, and no script is run. Save its value, or take variable=${name}.`,
        );
      return readLiteral(source, literal);
    },
  }));
  return readVariable(source, variables);
}
