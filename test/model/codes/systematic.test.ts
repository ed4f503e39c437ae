import { expect, test } from "vitest";
import { getBit } from "../../../src/math/algebra/bits.kernel.ts";
import { packBits } from "../../../src/math/algebra/bits.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

test("Ratzer's matrix E.2 becomes his E.4", () => {
  // 1 + D and D^2 + D^3, over 1 + D^2 + D^3 + D^4, in which 1 + D cancels.
  const code = resolveCode("conv:polys=5+3+6+1+11+2,inputs=2,systematic=yes");
  expect(code.describe()).toMatchObject({ polynomials: "10+2", feedback: "15", systematicOutputs: [1, 2] });
  expect(code.id).toBe(resolveCode("conv:polys=10+2,feedback=15,form=observer").id);
});

/** The first `steps` of the word of each message of that many steps. */
function starts(text, inputs, outputs, steps) {
  const code = resolveCode(`${text},bits=${inputs * steps}`);
  const [encoder, word] = [code.createEncoder(), new Uint8Array(Math.ceil(code.sentBits / 8))];
  return upTo(2 ** code.messageBits).map((value) => {
    const message = upTo(code.messageBits).map((bit) => (value >> bit) & 1);
    encoder.encode(packBits(message), word);
    return { message, sent: upTo(outputs * steps).map((bit) => getBit(word, bit)) };
  });
}

test.for([
  ["conv-k7:swap=no", 1, 2, [1]],
  ["conv:polys=3+7+5", 1, 3, [2]],
  ["conv:polys=1+3+2+1+2+7,inputs=2", 2, 3, [2, 3]],
  ["conv:polys=3+1+2+3+1+2+3+3,inputs=2", 2, 4, [1, 2]],
  ["conv:polys=1+1+1+1+0+3+1+2+0+2+5+5,inputs=3", 3, 4, [1, 2, 3]],
])("systematic %s has the same words, and sends its message", ([text, inputs, outputs, clear]) => {
  const steps = Math.floor(10 / inputs);
  const systematic = `${text},systematic=yes`;
  expect(resolveCode(systematic).describe().systematicOutputs).toEqual(clear);
  const [before, after] = [text, systematic].map((code) => starts(code, inputs, outputs, steps));
  const words = (list) => list.map(({ sent }) => sent.join("")).sort();
  expect(words(after)).toEqual(words(before));
  for (const { message, sent } of after)
    expect(sent.filter((_, bit) => clear.includes((bit % outputs) + 1))).toEqual(message);
});
