import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { projectOnParity, SURE } from "../../../src/decoders/admm/polytope.kernel.ts";
import { loadLpSolver } from "../../../src/decoders/lp/highs.ts";
import { Random } from "../../../src/math/random.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { count, decoded, received } from "../search/support.ts";

beforeAll(() => loadLpSolver());

test("no word of even parity lies beyond the projection, which is in their hull", () => {
  const points = fc.array(fc.integer({ min: -3 * SURE, max: 3 * SURE }), { minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(points, (values) => {
      const nearest = new Int16Array(values.length);
      projectOnParity(Int16Array.from(values), values.length, nearest);
      for (let word = 0; word < 2 ** values.length; word++) {
        const vertex = values.map((_, place) => ((word >> place) & 1 ? -SURE : SURE));
        const total = (term) => values.reduce((sum, _, place) => sum + term(place), 0);
        if (vertex.filter((value) => value < 0).length % 2 === 1) {
          expect(total((place) => Math.abs(vertex[place] - nearest[place]))).toBeGreaterThan(2 * SURE - 8);
        } else {
          const beyond = total(
            (place) => (values[place] - nearest[place]) * (vertex[place] - nearest[place]),
          );
          expect(beyond).toBeLessThan(16 * SURE);
        }
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  ["gallager:n=96,j=3,k=6,seed=1", undefined, 0.8],
  ["mackay:n=90,m=60,j=3,seed=1,puncture=message", 0.9, 0.9],
  ["hamming:m=4", undefined, 0.7],
])("on %s it finds the codeword that the solver proves best", (text, prior, sigma) => {
  const code = resolveCode(text);
  const [lp, admm] = ["lp", "admm"].map((decoder) => code.createDecoder({ decoder, prior }));
  const random = new Random(1);
  let agreed = 0;
  const proved = count(60, () => {
    const message = prior
      ? random.bits(code.messageBits).map((byte) => byte | 0xee)
      : random.bits(code.messageBits);
    const llr = received(code, admm, message, sigma, random);
    const [exact, ours] = [lp, admm].map((decoder) => decoded(code, decoder, llr));
    if (exact.ok && ours.ok && `${exact.message}` === `${ours.message}`) agreed++;
    return exact.ok;
  });
  expect(proved).toBeGreaterThan(35);
  expect(agreed).toBeGreaterThanOrEqual(proved - 2);
  expect(decoded(code, admm, new Int8Array(code.sentBits)).ok).toBe(false);
});

test("Cohen's rule finds the farthest codeword, which the nearest alone cannot", () => {
  const code = resolveCode("mackay:n=100,m=50,j=3,rows=5:20+6:10+7:20,seed=1");
  // Nearly every urn is all black or all red.
  const lost = (decoder, rule) =>
    simulatePoint(code, {
      channel: `polya:delta=50,frames=1,rule=${rule}`,
      at: 0.4,
      frames: 120,
      decoder: { decoder },
    }).frameErrors;
  expect(lost("admm", "mdd")).toBeGreaterThan(35);
  expect(lost("admm", "mmdd")).toBeLessThanOrEqual(lost("lp", "mmdd") + 1);
  expect(lost("admm", "mmdd")).toBeLessThan(10);
});
