import { fromHex, toHex } from "../../../math/algebra/bits.ts";
import { crc32 } from "../../../math/algebra/crc.ts";

// The layout is given in docs/specification.md. Packets in the field rest on it: a change needs a new version.

export const PACKET_VERSION = 1;
export const MAGIC: readonly [number, number] = [0x50, 0x46];
export const ID_BYTES = 8;
export const HEADER_BYTES = 28;
const CHECK_BYTES = 4;
const AT = {
  version: 2,
  scheme: 3,
  id: 7,
  length: 15,
  symbolBytes: 20,
  blockSymbols: 22,
  number: 24,
} as const;

export const MAX_BLOCK_SYMBOLS = 2 ** 16 - 1;
export const PACKET_NUMBERS = 2 ** 32;

/** What every packet of one transfer says. */
export interface Transfer {
  /** A hash of the fountain code, without its sizes. */
  readonly scheme: number;
  /** The start of the file's SHA-256, in hex. */
  readonly id: string;
  readonly length: number;
  readonly symbolBytes: number;
  /** The most source symbols in a block. */
  readonly blockSymbols: number;
}

export interface Packet {
  readonly transfer: Transfer;
  readonly number: number;
  readonly symbol: Uint8Array;
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function packetLength(symbolBytes: number): number {
  return HEADER_BYTES + symbolBytes + CHECK_BYTES;
}

/** The length of the packet that starts with these HEADER_BYTES. */
export function claimedLength(header: Uint8Array): number {
  return packetLength(viewOf(header).getUint16(AT.symbolBytes));
}

export function isIntact(bytes: Uint8Array): boolean {
  const end = bytes.length - CHECK_BYTES;
  return end > AT.version && crc32(bytes.subarray(0, end)) === viewOf(bytes).getUint32(end);
}

export function writePacket({ transfer, number, symbol }: Packet): Uint8Array {
  const bytes = new Uint8Array(packetLength(symbol.length));
  const view = viewOf(bytes);
  bytes.set([...MAGIC, PACKET_VERSION]);
  view.setUint32(AT.scheme, transfer.scheme);
  bytes.set(fromHex(transfer.id), AT.id);
  view.setUint8(AT.length, Math.floor(transfer.length / 2 ** 32));
  view.setUint32(AT.length + 1, transfer.length);
  view.setUint16(AT.symbolBytes, transfer.symbolBytes);
  view.setUint16(AT.blockSymbols, transfer.blockSymbols);
  view.setUint32(AT.number, number);
  bytes.set(symbol, HEADER_BYTES);
  view.setUint32(bytes.length - CHECK_BYTES, crc32(bytes.subarray(0, -CHECK_BYTES)));
  return bytes;
}

/** The packet's symbol is a view of `bytes`. Every version starts with the magic and ends with the CRC. */
export function readPacket(bytes: Uint8Array): Packet | "damaged" | "other version" {
  if (!isIntact(bytes) || MAGIC.some((byte, at) => bytes[at] !== byte)) return "damaged";
  if (bytes[AT.version] !== PACKET_VERSION) return "other version";
  if (bytes.length <= packetLength(0) || bytes.length !== claimedLength(bytes)) return "damaged";
  const view = viewOf(bytes);
  const transfer: Transfer = {
    scheme: view.getUint32(AT.scheme),
    id: toHex(bytes.subarray(AT.id, AT.id + ID_BYTES)),
    length: 2 ** 32 * view.getUint8(AT.length) + view.getUint32(AT.length + 1),
    symbolBytes: view.getUint16(AT.symbolBytes),
    blockSymbols: view.getUint16(AT.blockSymbols),
  };
  if (transfer.blockSymbols === 0) return "damaged";
  return { transfer, number: view.getUint32(AT.number), symbol: bytes.subarray(HEADER_BYTES, -CHECK_BYTES) };
}
