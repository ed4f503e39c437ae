import type { ParityCheckMatrix } from "./matrix.ts";
import type { QuasiCyclic } from "./quasi-cyclic.ts";

/** Marks a sent bit that is always 0 and belongs to no column, such as the fill that ends a CCSDS C2 frame. */
export const FILL = -1;

/** An LDPC code as its encoders and decoders see it: H, and how a frame maps to the columns of H. */
export interface LdpcLayout {
  readonly matrix: ParityCheckMatrix;
  /** What the encoder solves: H, with more rows under it where a standard uses a subcode. */
  readonly constraints: ParityCheckMatrix;
  /** H as circulants, where it is made of them. */
  readonly quasiCyclic: QuasiCyclic | undefined;
  /** The column of each message bit, ascending. */
  readonly messageColumns: Int32Array;
  /** Message positions that are held at 0, ascending. Both ends know them, and they are not sent. */
  readonly shortenedColumns: Int32Array;
  /** The column of each sent bit, or FILL. Rate matching may reorder columns and repeat them. */
  readonly sentColumns: Int32Array;
  /** The definition's, unless the frame has been shortened or punctured since. */
  readonly ampleCheckBits?: number | undefined;
}
