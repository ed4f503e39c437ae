import { abs, divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";

/**
 * Min-sum again, on a frame that it has failed. Its last posteriors are by then sure and wrong, but a running sum of
 * the early ones tells well which bits to trust.
 */
export interface Beliefs {
  /** The first edge of each row, and the end of the last. */
  readonly rowStart: Int32Array;
  /** The column of each edge. */
  readonly edgeColumn: Int32Array;
  /** By column: what the frame said. */
  readonly channel: Int8Array;
  readonly posteriors: Int32Array;
  readonly sums: Int32Array;
  /** By edge: each check's last message to each of its bits. */
  readonly messages: Int32Array;
}

/** The input is brought to this mean size, so that its own scale does not matter. */
const MEAN_INPUT: i32 = 64;
const MESSAGE_MAX: i32 = 2047;

/** `meanSize` is that of the channel's LLRs, in 16ths. */
export function beginBeliefs(beliefs: Beliefs, meanSize: i32): void {
  const gain: i32 = divide(MEAN_INPUT << 12, meanSize);
  for (let column: i32 = 0; column < beliefs.channel.length; column++) {
    const value: i32 = divide(Math.imul(beliefs.channel[column] as i32, gain), 256);
    beliefs.posteriors[column] = value;
    beliefs.sums[column] = value;
  }
  beliefs.messages.fill(0);
}

/** Each message is 3/4 of the least size among the check's other bits. */
function updateBeliefsOfCheck(beliefs: Beliefs, first: i32, end: i32): void {
  const posteriors = beliefs.posteriors;
  const messages = beliefs.messages;
  let least: i32 = MESSAGE_MAX;
  let second: i32 = MESSAGE_MAX;
  let signs: i32 = 0;
  for (let edge: i32 = first; edge < end; edge++) {
    const value: i32 = (posteriors[beliefs.edgeColumn[edge] as i32] as i32) - (messages[edge] as i32);
    messages[edge] = value;
    second = min(second, max(least, abs(value)));
    least = min(least, abs(value));
    signs ^= value;
  }
  for (let edge: i32 = first; edge < end; edge++) {
    const value = messages[edge] as i32;
    const size: i32 = Math.imul(abs(value) === least ? second : least, 3) >> 2;
    const negative: i32 = (signs ^ value) >> 31;
    const message: i32 = (size ^ negative) - negative;
    messages[edge] = message;
    posteriors[beliefs.edgeColumn[edge] as i32] = value + message;
  }
}

/** One layered iteration. Each sum then loses a quarter, and gains its posterior. */
export function iterateBeliefs(beliefs: Beliefs): void {
  for (let row: i32 = 1; row < beliefs.rowStart.length; row++)
    updateBeliefsOfCheck(beliefs, beliefs.rowStart[row - 1] as i32, beliefs.rowStart[row] as i32);
  for (let column: i32 = 0; column < beliefs.sums.length; column++) {
    const sum = beliefs.sums[column] as i32;
    beliefs.sums[column] = sum - divide(sum, 4) + (beliefs.posteriors[column] as i32);
  }
}
