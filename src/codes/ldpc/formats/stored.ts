import { fault } from "../../../input/text/place.ts";
import { decodeText } from "../../../input/text/text.ts";
import type { CodeDefinition, FileKeys } from "../../../math/matrix/definition.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { type Circulant, expandQuasiCyclic } from "../../../math/matrix/quasi-cyclic.ts";

/** A generated folder holds this in place of a matrix file, so that no change to a reader can change its code. */
const OPENING = '{"format":"parityforge-matrices","version":';
const VERSION = 1;

interface StoredMatrix {
  readonly n: number;
  /** The columns of each row, from 0. With `z`, only of the first row of each block of circulants. */
  readonly rows: readonly (readonly number[])[];
  readonly z?: number | undefined;
  readonly field?: { readonly order: number; readonly values: readonly number[] } | undefined;
  readonly sentColumns?: readonly number[] | undefined;
  readonly leadingMessageBits?: number | undefined;
}

/** One file may be read in several ways by one CODE, so each matrix goes by its keys. */
export function labelOf(keys: FileKeys): string {
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  return given
    .map(([key, value]) => `${key}=${value}`)
    .sort()
    .join();
}

export function writeStored(readings: ReadonlyMap<string, CodeDefinition>): Uint8Array {
  const stored = ({
    matrix,
    quasiCyclic,
    field,
    sentColumns,
    leadingMessageBits,
  }: CodeDefinition): StoredMatrix => ({
    n: matrix.n,
    rows:
      quasiCyclic?.blockRows.map((row) =>
        row.map(({ blockColumn, shift }) => blockColumn * quasiCyclic.z + shift),
      ) ?? Array.from({ length: matrix.m }, (_, row) => Array.from(matrix.row(row))),
    z: quasiCyclic?.z,
    field: field && { order: field.order, values: Array.from(field.values) },
    sentColumns: sentColumns && Array.from(sentColumns),
    leadingMessageBits,
  });
  const matrices = Object.fromEntries(Array.from(readings, ([label, read]) => [label, stored(read)]));
  return new TextEncoder().encode(`${OPENING}${VERSION},"matrices":${JSON.stringify(matrices)}}`);
}

export function isStored(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, OPENING.length)) === OPENING;
}

function restore(
  name: string,
  { n, rows, z, field, sentColumns, leadingMessageBits }: StoredMatrix,
): CodeDefinition {
  const size = z ?? 1;
  checkMatrixSize(name, n, size * rows.length, size * rows.reduce((ones, row) => ones + row.length, 0));
  const blockRows = (): Circulant[][] =>
    rows.map((row) =>
      row.map((column) => ({ blockColumn: Math.floor(column / size), shift: column % size })),
    );
  const quasiCyclic = z === undefined ? undefined : { z, blockColumns: n / z, blockRows: blockRows() };
  return {
    matrix: quasiCyclic ? expandQuasiCyclic(quasiCyclic) : ParityCheckMatrix.fromRows(n, rows),
    ...(quasiCyclic && { quasiCyclic }),
    ...(field && { field: { order: field.order, values: Int32Array.from(field.values) } }),
    ...(sentColumns && { sentColumns: Int32Array.from(sentColumns) }),
    ...(leadingMessageBits !== undefined && { leadingMessageBits }),
  };
}

/** The code's id, which the folder also holds, vouches for the numbers. */
export function readStored(name: string, bytes: Uint8Array, keys: FileKeys): CodeDefinition {
  try {
    const { version, matrices } = JSON.parse(decodeText(bytes));
    if (version === VERSION) return restore(name, matrices[labelOf(keys)]);
  } catch {
    throw fault({ name }, undefined, "its stored matrix is damaged. Restore the folder, or generate again.");
  }
  throw fault({ name }, undefined, "its matrix was stored by a later release. Upgrade parityforge.");
}
