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
  /** Its name in a file that may hold several. */
  readonly variable?: string | undefined;
  /** Where the columns of `matrix` were chosen to suit a generator matrix: H over the sent bits, in their order. */
  readonly sentChecks?: ParityCheckMatrix;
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
  /** Where simulation has shown that messages of so few bits, on planes, leave it no error floor. */
  readonly ampleCheckBits?: number | undefined;
}

/** A quasi-cyclic code whose right square block is known to be invertible. */
export function systematicQuasiCyclic(quasiCyclic: QuasiCyclic): CodeDefinition {
  const matrix = expandQuasiCyclic(quasiCyclic);
  return { matrix, quasiCyclic, leadingMessageBits: matrix.n - matrix.m };
}

/** What a matrix file may leave unsaid. Each is a key of its CODE, and stored folders hold these names. */
export interface FileKeys {
  /** The circulant size. */
  readonly lift?: number | undefined;
  /** The column of the 5G table. */
  readonly setIndex?: number | undefined;
  /** Which array or sheet, in a file of several. */
  readonly variable?: string | undefined;
  /** Whether the file's rows are the columns of H. */
  readonly transpose?: boolean | undefined;
  readonly format?: string | undefined;
  /** The number of the first row and column, in lists. */
  readonly from?: number | undefined;
  /** The columns of H. */
  readonly n?: number | undefined;
  /** The number that marks an empty block. With 0, shifts count from 1. */
  readonly empty?: number | undefined;
  readonly radix?: number | undefined;
  /** `counts` is a protograph, whose numbers of edges come back as `field.values`. */
  readonly holds?: "h" | "g" | "counts" | undefined;
  /** Whether the first row, and the first column, are labels. */
  readonly header?: boolean | undefined;
  readonly index?: boolean | undefined;
}

export type MatrixReader = (name: string, bytes: Uint8Array, keys: FileKeys) => CodeDefinition;
