// Vitest compares long arrays an element at a time, through every matcher. Equal ones are recognised here at once.
import { expect } from "vitest";

const bytesOf = ({ buffer, byteOffset, byteLength }) => Buffer.from(buffer, byteOffset, byteLength);

function isPlainlyEqual(a, b) {
  if (typeof a !== "object" || a === null || a.constructor !== b?.constructor) return false;
  if (ArrayBuffer.isView(a)) return bytesOf(a).equals(bytesOf(b));
  if (!Array.isArray(a) || a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++)
    if (a[at] === undefined || !(Object.is(a[at], b[at]) || isPlainlyEqual(a[at], b[at]))) return false;
  return true;
}

// Anything else is left to Vitest, which also explains the difference.
expect.addEqualityTesters([(a, b) => isPlainlyEqual(a, b) || undefined]);
