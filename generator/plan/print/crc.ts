import { hexLiteral } from "./literals.ts";

export interface CrcView {
  readonly bits: number;
  readonly type: string;
  readonly ones: string;
  readonly top: string;
  readonly polynomial: string;
  /** From the lowest byte to the top one. */
  readonly byteShift: number;
}

/** For templates/shared/crc-shift.c and its users. The polynomial lies at the top of 32 bits, as in the kernels. */
export function crcView(bytes: number, polynomial: number): CrcView {
  const bits = 8 * bytes;
  const literal = (value: number): string => hexLiteral(value >>> (32 - bits), bits);
  return {
    bits,
    type: `uint${bits}_t`,
    ones: literal(-1),
    top: literal(1 << 31),
    polynomial: literal(polynomial),
    byteShift: bits - 8,
  };
}
