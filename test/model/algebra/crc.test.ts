import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { crcOfBits } from "../../../src/math/algebra/crc.kernel.ts";
import { crc32, crcPolynomial } from "../../../src/math/algebra/crc.ts";

// The check values are those of Cook's catalogue of parametrised CRC algorithms.
test.each([
  ["CRC-8/NRSC-5", 8, 0xf7],
  ["CRC-16/IBM-3740", 16, 0x29b1],
  ["CRC-32/MPEG-2", 32, 0x0376e6e7],
])("%s gives its check value", (_, width, check) => {
  const digits = new TextEncoder().encode("123456789");
  expect(crcOfBits(crcPolynomial(`${width}`), width / 8, digits, 72) >>> (32 - width)).toBe(check);
});

test("CRC-32 is the one in a gzip trailer, whole or in pieces", () => {
  const agrees = (bytes, cut) => {
    const zipped = gzipSync(bytes);
    return (
      crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut))) === zipped.readUInt32LE(zipped.length - 8)
    );
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 200 }), fc.nat(20), agrees), { seed: 1 });
});
