export function hexDigits(value: number, bits: number): string {
  return (value >>> 0).toString(16).padStart(Math.ceil(bits / 4), "0");
}

/** An unsigned constant of C. */
export function hexLiteral(value: number, bits: number): string {
  return `0x${hexDigits(value, bits)}u`;
}

/** The bits of the last byte that are not padding, or false where all are. */
export function lastByteMask(bits: number): string | false {
  return bits % 8 !== 0 && hexLiteral((0xff00 >> (bits % 8)) & 0xff, 8);
}
