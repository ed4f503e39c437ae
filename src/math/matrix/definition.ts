import type { ParityCheckMatrix } from "./matrix.ts";
import { expandQuasiCyclic, type QuasiCyclic } from "./quasi-cyclic.ts";

/** The entries of a matrix over GF(q), whose positions are the ones of H. */
export interface FieldEntries {
  readonly order: number;
  /** One for each edge of H, as the file has it: some files hold elements, and some powers of alpha. */
  readonly values: Int32Array;
}

/** What a standard, a construction or a file says of a code. What it leaves out is worked out from H. */
export interface CodeDefinition {
  readonly matrix: ParityCheckMatrix;
  readonly quasiCyclic?: QuasiCyclic;
  /** Set where H is not binary. */
  readonly field?: FieldEntries;
  /** The format of the file that it came from. */
  readonly format?: string;
  /** Set where the file's rows became the columns. */
  readonly transposed?: boolean | undefined;
  /** What was assumed in reading the file. */
  readonly notes?: readonly string[];
  /** H with more rows under it, where a standard uses a subcode. */
  readonly constraints?: ParityCheckMatrix;
  /** Set where the first so many columns are known to be the message positions, which saves elimination. */
  readonly leadingMessageBits?: number;
  /** Message positions that are held at 0. They must not be among `sentColumns`. */
  readonly shortenedColumns?: Int32Array;
  /** The column of each sent bit, or FILL. Every column in order, unless given. */
  readonly sentColumns?: Int32Array;
}

/** A quasi-cyclic code whose right square block is known to be invertible. */
export function systematicQuasiCyclic(quasiCyclic: QuasiCyclic): CodeDefinition {
  const matrix = expandQuasiCyclic(quasiCyclic);
  return { matrix, quasiCyclic, leadingMessageBits: matrix.n - matrix.m };
}
