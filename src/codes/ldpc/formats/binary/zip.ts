import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { Inflate } from "fflate";
import type { InputError } from "../../../../input/errors.ts";
import { fault } from "../../../../input/text/place.ts";
import { LIMITS } from "../../../../math/matrix/limits.ts";
import type { Source } from "../source.ts";
import { DEFLATE_RATIO, inflatePieces } from "./byte-stream.ts";

// The signatures and offsets are those of PKWARE's APPNOTE, section 4.3.
const DIRECTORY_END = 0x06054b50;
const DIRECTORY_ENTRY = 0x02014b50;
const STORED = 0;

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = (crc >>> 8) ^ (table[(crc ^ (bytes[at] as number)) & 255] as number);
  return ~crc >>> 0;
}

/** Each member's name, and a function that unpacks it. */
export type Archive = ReadonlyMap<string, () => Uint8Array<ArrayBuffer>>;

/** fflate's own unzip tests no checksum and does not stop at a member's stated size, so only its inflater is used. */
export function openZip(source: Source, bytes: Uint8Array): Archive {
  const damaged = (): InputError =>
    fault(source, undefined, "the archive is damaged, encrypted or cut short. Copy or save it again.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const field = (at: number, size: 2 | 4): number => {
    if (at < 0 || at + size > bytes.length) throw damaged();
    return size === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
  };
  let unpacked = 0;
  const unpack = (entry: number): Uint8Array<ArrayBuffer> => {
    const [packedSize, size, head] = [field(entry + 20, 4), field(entry + 24, 4), field(entry + 42, 4)];
    unpacked += size;
    if (unpacked > LIMITS.archiveBytes) {
      const cause = `it inflates to over the limit of ${LIMITS.archiveBytes / 2 ** 20} MB. Save a sparse matrix.`;
      throw fault(source, undefined, cause);
    }
    const start = head + 30 + field(head + 26, 2) + field(head + 28, 2);
    const packed = bytes.subarray(start, start + packedSize);
    if (size > DEFLATE_RATIO * packed.length) throw damaged();
    const content = new Uint8Array(size);
    let filled = 0;
    for (const piece of field(entry + 10, 2) === STORED
      ? [packed]
      : inflatePieces(Inflate, packed, damaged)) {
      if (filled + piece.length > size) throw damaged();
      content.set(piece, filled);
      filled += piece.length;
    }
    if (filled < size || crc32(content) !== field(entry + 16, 4)) throw damaged();
    return content;
  };
  let end = bytes.length - 22;
  while (field(end, 4) !== DIRECTORY_END) end--;
  const members = new Map<string, () => Uint8Array<ArrayBuffer>>();
  for (let left = field(end + 10, 2), next = field(end + 16, 4); left > 0; left--) {
    const entry = next;
    if (field(entry, 4) !== DIRECTORY_ENTRY) throw damaged();
    const nameEnd = entry + 46 + field(entry + 28, 2);
    members.set(legacyHookDecode(bytes.subarray(entry + 46, nameEnd)), () => unpack(entry));
    next = nameEnd + field(entry + 30, 2) + field(entry + 32, 2);
  }
  return members;
}
