import type { InputError } from "../../../input/errors.ts";
import { fault } from "../../../input/text/place.ts";
import type { CodeDefinition, FileKeys } from "../../../math/matrix/definition.ts";

/** A file being read. */
export interface Source extends FileKeys {
  readonly name: string;
  /** The shifts of each block that holds several. In the table, block i of these stands as FIRST_SUM + i. */
  readonly sums?: readonly (readonly number[])[];
}

export const FIRST_SUM = 2_000_000_000;

export function missingLift(source: Source, line: number | undefined, evidence: string): InputError {
  return fault(source, line, `${evidence}, but the circulant size is missing. Give it with --lift Z.`);
}

/** One of the arrays, tables or sheets of a file. A field of a struct is named `struct.field`. */
export interface Variable {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  read(): CodeDefinition;
}

/** The one that `variable=` names, else the only matrix, else H (or G, with `holds=g`), at the top or in a struct. */
export function chooseVariable(source: Source, variables: readonly Variable[]): Variable {
  const tables = variables.filter(({ rows, columns }) => rows > 1 && columns > 1);
  const likely = tables.length > 0 ? tables : variables.filter(({ columns }) => columns > 1);
  const only = (found: readonly Variable[]): Variable | undefined =>
    found.length === 1 ? found[0] : undefined;
  const wanted = source.variable ?? (source.holds === "g" ? "G" : "H");
  const among = source.variable === undefined ? likely : variables;
  const chosen =
    among.find(({ name }) => name === wanted) ??
    only(among.filter(({ name }) => name.endsWith(`.${wanted}`))) ??
    (source.variable === undefined ? only(likely) : undefined);
  if (chosen !== undefined) return chosen;
  if (likely.length === 0) throw fault(source, undefined, "it holds no numeric matrix. Save H by itself.");
  const names = likely
    .slice(0, 20)
    .map(
      ({ name, rows, columns }) =>
        `${name.slice(0, 80).replace(/[^\p{L}\w. -]/gu, "?")} (${rows} by ${columns})`,
    );
  throw fault(
    source,
    undefined,
    `it has no one matrix called ${wanted}. Choose from ${names.join(", ")} with ${source.name}:variable=NAME.`,
  );
}

export function readVariable(source: Source, variables: readonly Variable[]): CodeDefinition {
  const chosen = chooseVariable(source, variables);
  return { ...chosen.read(), variable: chosen.name };
}
