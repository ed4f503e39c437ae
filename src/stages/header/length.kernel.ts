import type { i32 } from "../../math/fixed/intrinsics.ts";
import { GOLAY_WORD_BITS, type GolaySearch, golayWord, nearestGolayWord } from "../golay/nearest.kernel.ts";

/** A header that holds the payload's length in its low bits, and constant flags above them. */
export interface LengthField {
  readonly bytes: i32;
  readonly lowFirst: boolean;
  /** What the field counts beside the payload. */
  readonly extra: i32;
  readonly lengthMask: i32;
  readonly flags: i32;
  /** The flags that a receiver compares. */
  readonly flagMask: i32;
  /** With no rows, the field is sent as it is. */
  readonly golay: GolaySearch;
  /** The payload's bounds, in bytes, and where not all between are carried, those that are. */
  readonly least: i32;
  readonly most: i32;
  readonly carried: Int32Array;
  word: i32;
}

export function beginLengthField(field: LengthField, payloadBytes: i32): void {
  const value: i32 = (payloadBytes + field.extra) | field.flags;
  field.word = field.golay.rows.length > 0 ? golayWord(field.golay.rows, value) : value;
}

export function lengthByte(field: LengthField, index: i32): i32 {
  if (field.bytes === 1) return field.word & 0xff;
  return (field.word >> ((field.lowFirst ? index : field.bytes - 1 - index) << 3)) & 0xff;
}

function isCarried(field: LengthField, payloadBytes: i32): boolean {
  let listed: boolean = field.carried.length === 0;
  for (let index: i32 = 0; index < field.carried.length; index++) {
    if ((field.carried[index] as i32) === payloadBytes) listed = true;
  }
  return listed && payloadBytes >= field.least && payloadBytes <= field.most;
}

/** The payload's bytes, or -1 where the link has no such frame. */
export function readLengthField(field: LengthField, llr: Int8Array): i32 {
  let value: i32 = 0;
  if (field.golay.rows.length > 0) {
    for (let bit: i32 = 0; bit < GOLAY_WORD_BITS; bit++)
      field.golay.soft[GOLAY_WORD_BITS - 1 - bit] = llr[bit] as i32;
    value = nearestGolayWord(field.golay);
  } else {
    for (let bit: i32 = 0; bit < field.bytes << 3; bit++) {
      if ((llr[bit] as i32) < 0) value |= 1 << (field.lowFirst ? bit ^ 7 : (field.bytes << 3) - 1 - bit);
    }
  }
  const payloadBytes: i32 = (value & field.lengthMask) - field.extra;
  return ((value ^ field.flags) & field.flagMask) === 0 && isCarried(field, payloadBytes) ? payloadBytes : -1;
}
