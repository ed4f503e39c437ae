// Registers too long for a trellis, and puncturing of a long period.
import { expect, test } from "vitest";
import { createCodec } from "../../../src/index.ts";
import { packBits, unpackBits } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

const WSPR = "conv:polys=36264050521+34430236107";

/** The definition: each output is the message convolved with its polynomial. */
function convolve(message, polys, { steps, circular = false, rows = polys.map(() => "1") }) {
  const width = Math.max(...polys.map((poly) => poly.toString(2).length));
  const taps = polys.map((poly) => [...poly.toString(2).padStart(width, "0")].map(Number));
  const at = (step) => (circular ? message.at(step) : message[step]) ?? 0;
  return Array.from({ length: steps }, (_, step) =>
    taps
      .map((row) => row.reduce((sum, tap, delay) => sum ^ (tap & at(step - delay)), 0))
      .filter((_, output) => rows[output][step % rows[0].length] === "1"),
  ).flat();
}

const longRows = (period) =>
  [0, 1].map((row) => Array.from({ length: period }, (_, step) => +(step % 7 !== 3 * row + 1)).join(""));

test.for([
  [[0o36264050521, 0o34430236107], "terminated", 31],
  [[0o36264050521, 0o34430236107], "tail-biting", 0],
  [[0o4713201, 0o123457, 0o7654321], "truncated", 0],
  [[0o123457, 0o100000], "terminated", 15, ["101", "110"]],
  [[0o23, 0o35], "terminated", 4, longRows(300)],
])("a frame is the convolution of the message: %#", ([polys, end, tail, rows]) => {
  const keys = `polys=${polys.map((poly) => poly.toString(8)).join("+")},bits=700,end=${end}`;
  const message = new Random(1).bits(700);
  const sent = convolve([...unpackBits(message, 700)], polys, {
    steps: 700 + tail,
    circular: end === "tail-biting",
    rows,
  });
  expect(createCodec(`conv:${keys}${rows ? `,puncture=${rows.join("+")}` : ""}`).encode(message)).toEqual(
    packBits(sent),
  );
});

test("with feedback, the message is sent and the parity divides by the feedback", () => {
  const message = new Random(2).bits(64);
  const sent = [
    ...unpackBits(createCodec("conv:polys=3654321,feedback=2345677,bits=64").encode(message), 166),
  ];
  const [input, parity] = [0, 1].map((output) => sent.filter((_, bit) => bit % 2 === output));
  expect(packBits(input.slice(0, 64))).toEqual(message);
  expect(convolve(input, [0o3654321], { steps: 110 })).toEqual(convolve(parity, [0o2345677], { steps: 110 }));
});

test("a long register is never decoded, and a catastrophic one is refused", () => {
  expect(() => createCodec(`${WSPR},bits=8`).decodeHard(new Uint8Array(10))).toThrow(
    /encoded but not decoded/,
  );
  expect(() => createCodec("conv:polys=600003+500005")).toThrow(/catastrophic/);
  expect(() => createCodec("conv:polys=56264050521+34430236107")).toThrow(/up to 32 bits/);
});

test("left-justified octal gets a note", () => {
  expect(resolveCode("conv:polys=46+72").notes[0]).toMatch(/write 23\+35\./);
  expect(resolveCode("conv:polys=6+7").notes).toEqual([]);
});
