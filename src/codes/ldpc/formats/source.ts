import type { InputError } from "../../../input/errors.ts";
import { fault } from "../../../input/text/place.ts";

/** What a matrix file may leave unsaid. Each is a key of its CODE. */
export interface ReadOptions {
  /** The circulant size. */
  readonly lift?: number | undefined;
  /** The column of the 5G table. */
  readonly setIndex?: number | undefined;
  /** Which matrix, in a MATLAB or Octave file. */
  readonly variable?: string | undefined;
  /** Whether the file's rows are the columns of H. */
  readonly transpose?: boolean | undefined;
}

/** A file being read. */
export interface Source extends ReadOptions {
  readonly name: string;
}

export function missingLift(source: Source, line: number | undefined, evidence: string): InputError {
  return fault(source, line, `${evidence}, but the circulant size is missing. Give it with --lift Z.`);
}

export interface Variable {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
}

/** The matrix that `variable=` names, else the only one, else the one called H. */
export function chooseVariable<T extends Variable>(source: Source, variables: readonly T[]): T {
  const tables = variables.filter(({ rows, columns }) => rows > 1 && columns > 1);
  const likely = tables.length > 0 ? tables : variables.filter(({ columns }) => columns > 1);
  const chosen =
    source.variable === undefined && likely.length === 1
      ? likely[0]
      : (source.variable === undefined ? likely : variables).find(
          ({ name }) => name === (source.variable ?? "H"),
        );
  if (chosen !== undefined) return chosen;
  if (likely.length === 0) {
    throw fault(
      source,
      undefined,
      "it holds no numeric matrix. Save H by itself, outside any struct or cell.",
    );
  }
  const names = likely
    .slice(0, 20)
    .map(({ name, rows, columns }) => `${name.replace(/\W/g, "?")} (${rows} by ${columns})`);
  throw fault(
    source,
    undefined,
    `it has no matrix called ${source.variable ?? "H"}. Choose from ${names.join(", ")} with ${source.name}:variable=NAME.`,
  );
}
