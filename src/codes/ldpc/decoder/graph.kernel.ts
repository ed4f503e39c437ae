import { byteLength, xorBit } from "../../../math/algebra/bits.kernel.ts";
import type { i32 } from "../../../math/fixed/intrinsics.ts";

/** The checks in the order of their updates, without shortened columns, and how a frame maps to columns. */
export interface DecoderGraph {
  readonly rowStart: Int32Array;
  readonly edgeColumn: Int32Array;
  /** Negative for a sent bit that belongs to no column. */
  readonly sentColumns: Int32Array;
  readonly messageColumns: Int32Array;
  readonly shortenedColumns: Int32Array;
}

export function checksHold(graph: DecoderGraph, posteriors: Int16Array): boolean {
  const rowStart = graph.rowStart;
  const edgeColumn = graph.edgeColumn;
  let edge: i32 = 0;
  for (let row: i32 = 1; row < rowStart.length; row++) {
    const end = rowStart[row] as i32;
    let signs: i32 = 0;
    for (; edge < end; edge++) signs ^= posteriors[edgeColumn[edge] as i32] as i32;
    if (signs < 0) return false;
  }
  return true;
}

/** The stop rule: the signs make a codeword, and no message bit rests on a posterior of 0. */
export function isDecoded(graph: DecoderGraph, posteriors: Int16Array): boolean {
  if (!checksHold(graph, posteriors)) return false;
  for (let index: i32 = 0; index < graph.messageColumns.length; index++) {
    if ((posteriors[graph.messageColumns[index] as i32] as i32) === 0) return false;
  }
  return true;
}

export function readMessage(graph: DecoderGraph, posteriors: Int16Array, message: Uint8Array): void {
  const columns = graph.messageColumns;
  for (let index: i32 = 0; index < byteLength(columns.length); index++) message[index] = 0;
  for (let index: i32 = 0; index < columns.length; index++) {
    xorBit(message, index, (posteriors[columns[index] as i32] as i32) >>> 31);
  }
}
