import { FILL, type LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import type { Request } from "../../../plan/part.ts";
import { readTable } from "../../../plan/print/render.ts";
import { runsOf } from "../../../plan/runs.ts";
import { type Table, table } from "../../../plan/table.ts";

/** How C finds the column of a sent, message or shortened bit. Fill gives the number of columns. */
export interface ColumnMap {
  readonly name: string;
  readonly meaning: string;
  readonly count: number;
  readonly hasFill: boolean;
  /** An expression in `index`. */
  readonly column: string;
  /** The branches of a function, for a few runs. More take a table. */
  readonly runs?: readonly { readonly end: number; readonly column: string }[];
  readonly table?: Table;
}

export interface FrameMaps {
  readonly sent: ColumnMap;
  readonly message: ColumnMap;
  readonly shortened?: ColumnMap;
}

const MOST_BRANCHES = 8;

function columnMap(kind: string, columns: Int32Array, n: number, request: Request): ColumnMap {
  const name = `${kind}_column`;
  const meaning = `The column of H that holds each ${kind} bit.`;
  const common = { name, meaning, count: columns.length, hasFill: columns.includes(FILL) };
  const runs = runsOf(columns).map(({ index, column, length }) => {
    const shifted =
      column === index ? "index" : `index ${column > index ? "+" : "-"} ${Math.abs(column - index)}u`;
    return { end: index + length, column: column === FILL ? `${n}u` : shifted };
  });
  if (runs.length <= 1) return { ...common, column: runs[0]?.column ?? "index" };
  if (runs.length <= MOST_BRANCHES) return { ...common, column: `${request.name}_${name}(index)`, runs };
  const listed = table(
    name,
    meaning,
    columns.map((column) => (column === FILL ? n : column)),
  );
  return { ...common, column: readTable(request, listed, "index"), table: listed };
}

export function frameMaps(layout: LdpcLayout, request: Request): FrameMaps {
  const { sentColumns, messageColumns, shortenedColumns, matrix } = layout;
  const map = (kind: string, columns: Int32Array): ColumnMap => columnMap(kind, columns, matrix.n, request);
  return {
    sent: map("sent", sentColumns),
    message: map("message", messageColumns),
    ...(shortenedColumns.length > 0 ? { shortened: map("shortened", shortenedColumns) } : {}),
  };
}
