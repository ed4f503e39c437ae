import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import { extname } from "pathe";
import { sum } from "../math/numeric/arrays.ts";
import type { HardFormat, SoftFormat } from "./formats.ts";

type Format = HardFormat | SoftFormat;

const BY_EXTENSION: Readonly<Record<string, Format>> = {
  ".i8": "i8",
  ".s8": "i8",
  ".u8": "u8",
  ".f32": "f32",
};

function textFormats(text: string): Format[] {
  const body = text.slice(text.length >> 1);
  if (/-\d|\d\.\d/.test(body) && !/[\da-f]{2}-[a-f]/i.test(body)) return ["llr", "bits"];
  return /[2-9]/.test(body) ? ["hex"] : ["bits"];
}

/** The exponents of real samples lie close together, and those of any other bytes do not. */
function looksLikeFloats(bytes: Uint8Array): boolean {
  const tops = bytes.filter((byte, at) => at % 4 === 3 && (byte & 0x7f) !== 0).map((byte) => byte & 0x7f);
  const middle = tops.toSorted()[tops.length >> 1] ?? 0;
  const close = tops.filter((top) => Math.abs(top - middle) <= 2).length > 0.8 * tops.length;
  return close && Math.abs(middle - 0x3f) <= 16;
}

/** The formats that a file may have, by its name and its first bytes, the likeliest first. */
export function guessFormats(path: string, head: Uint8Array): Format[] {
  const named = BY_EXTENSION[extname(path).toLowerCase()];
  if (named !== undefined) return [named];
  const text = legacyHookDecode(head);
  if (text.replace(/[\s -~]/g, "").length < 0.02 * text.length) return textFormats(text);
  if (head.every((byte) => byte <= 1)) return ["unpacked"];
  const signedSize = sum(head.map((byte) => Math.min(byte, 256 - byte))) / head.length;
  const soft = signedSize <= 64 ? "i8" : "u8";
  if (looksLikeFloats(head)) return ["f32", soft];
  return Math.abs(signedSize - 64) > 8 ? [soft, "packed"] : ["packed", soft];
}
