import { expect, test } from "vitest";
import { blockCandidates } from "../../../src/codes/block/candidates.ts";
import { convolutionalCandidates } from "../../../src/codes/trellis/convolutional/candidates.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

test.each([
  [1, 9, false],
  [61, 100, false],
  [64, 128, false],
  [48, 192, false],
  [120, 360, false],
  [176, 220, true],
  [176, 352, true],
])("every block and convolutional code offered for %i bits in %i is one", (messageBits, sentBits, padded) => {
  const room = { messageBits, sentBits, padded };
  const codes = [...blockCandidates(room), ...convolutionalCandidates(room)]
    .flat()
    .map((text) => resolveCode(text));
  expect(codes.length).toBeGreaterThan(5);
  for (const code of codes) {
    expect(code.sentBits, code.name).toBeLessThanOrEqual(sentBits);
    expect(padded ? Math.min(messageBits, code.messageBits) : code.messageBits, code.name).toBe(messageBits);
  }
});

test("a BCH code is taken over the smallest field that holds it", () => {
  expect(blockCandidates({ messageBits: 64, sentBits: 128, padded: false })[0][0]).toBe("bch:n=127,k=64,m=7");
});
