import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import type { PacketCode } from "../../src/stages/packet/code.ts";
import type { Part } from "../plan/part.ts";
import { crcView } from "../plan/print/crc.ts";
import { hexLiteral, lastByteMask } from "../plan/print/literals.ts";

/** An index and a stride must add without wrapping. */
export function indexBytes({ sentBits }: PacketCode): 2 | 4 {
  return sentBits < 2 ** 15 ? 2 : 4;
}

/** What the templates of both roles know of a packet and the part inside it. */
export function packetView(code: PacketCode, inner: Part): object {
  const { format, sentBits } = code;
  const { payloadBytes, crcBytes } = format;
  const sealedBytes = payloadBytes + crcBytes;
  const blockBytes = byteLength(code.inner.messageBits);
  return {
    format,
    sentBits,
    role: inner.role,
    inner: inner.name,
    INNER: inner.name.toUpperCase(),
    indexType: `uint${8 * indexBytes(code)}_t`,
    crc: crcBytes > 0 && crcView(crcBytes, format.crcPolynomial),
    crcPlaces: upTo(crcBytes).map((byte) => ({
      index: payloadBytes + byte,
      shift: 8 * (crcBytes - 1 - byte),
    })),
    sealedBytes,
    blockBytes,
    spare: blockBytes > sealedBytes,
    codewordBytes: byteLength(format.codeBits),
    syncBytes: format.sync.length,
    syncBits: 8 * format.sync.length,
    interleaved: format.stride > 1,
    stride: format.stride,
    randomiser: format.randomiserTaps !== 0 && {
      taps: hexLiteral(format.randomiserTaps, 8),
      seed: hexLiteral(format.randomiserSeed, 8),
    },
    nrzm: format.nrzm,
    lastMask: lastByteMask(sentBits),
  };
}

export function packetSummary({ format }: PacketCode, { role, summary }: Part): string {
  const steps = [
    format.crcBytes > 0 && `CRC-${8 * format.crcBytes}`,
    format.stride > 1 && "interleaver",
    format.randomiserTaps !== 0 && "randomiser",
    format.sync.length > 0 && `sync word ${toHex(format.sync)}`,
    format.nrzm && "NRZ-M",
  ].filter(Boolean);
  const verb = role === "encoder" ? "Sends" : "Receives";
  return `${verb} packets of ${format.payloadBytes} bytes (${steps.join(", ") || "bare"}). ${summary}`;
}
