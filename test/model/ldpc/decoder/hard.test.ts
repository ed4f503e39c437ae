import fc from "fast-check";
import { expect, test } from "vitest";
import { FAILED } from "../../../../src/core/code.ts";
import { Random } from "../../../../src/math/random.ts";
import { resolveCode } from "../../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../../src/simulation/simulate.ts";
import { codeOfRows, decode, encode } from "./support.ts";

const REGULAR = resolveCode("gallager:n=204,j=3,k=6,seed=1");

test.each(["gallager-a", "gallager-b", "bit-flip"])(
  "%s mends any one error, beside an erasure",
  (decoder) => {
    const message = new Random(1).bits(REGULAR.messageBits);
    const bits = encode(REGULAR, message);
    for (let wrong = 0; wrong < bits.length; wrong++) {
      const llr = bits.map((bit, index) => ((bit === 1) !== (index === wrong) ? -128 : 127));
      expect(decode(REGULAR, { decoder }, llr)).toEqual({ status: 1, message });
      llr[wrong] = 0;
      expect(decode(REGULAR, { decoder }, llr)).toEqual({ status: 1, message });
    }
  },
);

test("peeling fails just where a stopping set holds a message bit", () => {
  const rows = [
    [0, 1, 2, 4],
    [0, 1, 3, 5],
    [0, 2, 3, 6],
  ];
  const code = codeOfRows(7, rows);
  const stops = (set) => rows.every((row) => row.filter((bit) => (set >> bit) & 1).length !== 1);
  fc.assert(
    fc.property(fc.nat(127), fc.nat(15), (erased, value) => {
      const message = Uint8Array.of(value << 4);
      const llr = encode(code, message).map((bit, index) => ((erased >> index) & 1 ? 0 : 1 - 2 * bit));
      const stuck = Array.from({ length: 128 }, (_, set) => set).some(
        (set) => (set & ~erased) === 0 && (set & 15) !== 0 && stops(set),
      );
      const result = decode(code, { decoder: "erasure" }, llr);
      expect(result.status === FAILED).toBe(stuck);
      if (!stuck) expect(result.message).toEqual(message);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ["gallager-a", "bsc", 0.0395],
  ["erasure", "bec", 0.4294],
])("%s on a long (3,6) code turns at its %s threshold", (decoder, channel, threshold) => {
  const code = resolveCode("gallager:n=12000,j=3,k=6,seed=1");
  const fer = (share) =>
    simulatePoint(code, { channel, at: share * threshold, decoder: { decoder }, frames: 6 }).fer;
  expect([fer(0.85), fer(1.15)]).toEqual([0, 1]);
});
