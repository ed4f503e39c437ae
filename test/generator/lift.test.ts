import { expect, test } from "vitest";
import { liftKernels } from "../../generator/compile/lift/lift.ts";
import { bitsToLlrs, clearPadding, getBit, setBit } from "../../src/math/algebra/bits.kernel.ts";
import { nextRandom, seedRandom } from "../../src/math/random.kernel.ts";
import { kernelChecks } from "../support/kernels.ts";

const lift = (statement) =>
  liftKernels(
    new Map([["src/a.kernel.ts", `export function f(x: Int8Array, n: i32): i32 {\n  ${statement}\n}`]]),
  );

test.for([
  ["return x[0] + 1;", "narrow loads"],
  ["x[0] += 1;", "narrow loads"],
  ["return n * n;", "Math.imul"],
  ["return n / 2;", "divide"],
  ["return n >>> n;", "2^31"],
  ["return 0x80000000;", "not an i32"],
  ["return n + 0.5;", "only integers"],
  ["return Math.floor(n);", "not in the kernel subset"],
  ["const g = () => n;", "closures"],
  ["const y = new Int8Array(n);", "allocate"],
])("the lifter refuses %s with its file and line", ([statement, cause]) => {
  expect(() => lift(statement)).toThrow("src/a.kernel.ts:2: ");
  expect(() => lift(statement)).toThrow(cause);
});

test("products and wide literals are rewritten", () => {
  expect(lift("return Math.imul(n, 0x9e3779b9 | 0);").at(-1).text).toContain("imul(n, i32(0x9e3779b9) | 0)");
});

test("the bit and random kernels give the same in WebAssembly, at extreme values", async () => {
  const agrees = await kernelChecks({ getBit, setBit, clearPadding, bitsToLlrs, seedRandom, nextRandom });
  for (let bit = 0; bit < 16; bit++) {
    expect(agrees.getBit(Uint8Array.of(0x80, 0x01), bit)).toBe(Number(bit === 0 || bit === 15));
    agrees.setBit(Uint8Array.of(0xff, 0), bit, bit & 1);
    agrees.clearPadding(Uint8Array.of(0xff, 0xff), bit);
  }
  agrees.bitsToLlrs(Uint8Array.of(0xa5), 127, new Int8Array(8));
  const state = new Int32Array(4);
  for (const seed of [0, -1, 2 ** 31 - 1, -(2 ** 31)]) {
    agrees.seedRandom(state, seed, ~seed, seed, 1);
    for (let draw = 0; draw < 8; draw++) agrees.nextRandom(state);
  }
});
