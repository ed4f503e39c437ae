/** CRCs that start from all ones and take the top bit first, by width. */
const POLYNOMIALS = { "0": 0, "8": 0x31, "16": 0x1021, "32": 0x04c11db7 } as const;

export type CrcWidth = keyof typeof POLYNOMIALS;

export const CRC_WIDTHS = Object.keys(POLYNOMIALS) as readonly CrcWidth[];

/** At the top of a word, as `crcOfBits` takes it. */
export function crcPolynomial(width: CrcWidth): number {
  return POLYNOMIALS[width] << (32 - Number(width));
}

const REFLECTED_POLYNOMIAL = 0xedb88320;

const TABLE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? REFLECTED_POLYNOMIAL : 0);
  return crc;
});

/** The CRC of Ethernet, zip and PNG. `previous` is the CRC of what came before, for data in pieces. */
export function crc32(bytes: Uint8Array, previous: number = 0): number {
  let crc = ~previous;
  for (let index = 0; index < bytes.length; index++)
    crc = (crc >>> 8) ^ (TABLE[(crc ^ (bytes[index] as number)) & 0xff] as number);
  return ~crc >>> 0;
}
