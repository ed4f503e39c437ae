import fc from "fast-check";
import { expect, test } from "vitest";
import { sortBlock, unsortBlock } from "../../../src/compression/compress/burrows-wheeler.ts";
import { expandRuns, findRuns, MOVE_TO_FRONT, rankRuns } from "../../../src/compression/compress/ranking.ts";
import { suffixArray } from "../../../src/compression/compress/suffix-array.ts";
import { looksLikeText, prepareText, restoreText } from "../../../src/compression/compress/text.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { madeUpText } from "../../support/texts.ts";

const SEEDED = { seed: 1, numRuns: 150 };
const fewSymbols = fc
  .constantFrom(1, 2, 3, 255)
  .chain((max) => fc.uint8Array({ max, minLength: 1, maxLength: 300, size: "max" }));

test("suffixes come in the order that comparing them gives", () => {
  const expectSorted = (text) =>
    void expect([...suffixArray(text, 256)]).toEqual(
      upTo(text.length).sort((a, b) => Buffer.compare(text.subarray(a), text.subarray(b))),
    );
  fc.assert(fc.property(fewSymbols, expectSorted), SEEDED);
  // A Fibonacci word takes the recursion as deep as it can go.
  const [, word] = upTo(15).reduce(([a, b]) => [b, b + a], ["b", "a"]);
  expectSorted(Buffer.from(word));
});

test("the transform gives the thesis's example 8, and can be undone", () => {
  const { bytes, origin } = sortBlock(Buffer.from("algomath"));
  expect([Buffer.from(bytes).toString(), origin]).toEqual(["hmltaoga", 1]);
  fc.assert(
    fc.property(fewSymbols, (text) => void expect(unsortBlock(sortBlock(text))).toEqual(text)),
    SEEDED,
  );
});

test("at the fastest growth, ranks are those of a plain move-to-front list", () => {
  fc.assert(
    fc.property(fewSymbols, (text) => {
      const runs = findRuns(text);
      const list = upTo(256);
      const expected = Array.from(runs.symbols, (symbol, run) => {
        const place = list.indexOf(symbol);
        list.unshift(...list.splice(place, 1));
        return run === 0 ? place : place - 1;
      });
      expect([...rankRuns(runs, MOVE_TO_FRONT)]).toEqual(expected);
    }),
    SEEDED,
  );
});

test("a slow count keeps a common symbol ahead of a recent one, and any growth can be undone", () => {
  const text = Uint8Array.of(1, 2, 1, 2, 1, 2, 1, 7, 8, 9, 1);
  expect([0, MOVE_TO_FRONT].map((growth) => rankRuns(findRuns(text), growth).at(-1))).toEqual([0, 2]);
  fc.assert(
    fc.property(fewSymbols, fc.nat(255), (bytes, growth) => {
      const runs = findRuns(bytes);
      expect(expandRuns(rankRuns(runs, growth), runs.lengths, growth, bytes.length)).toEqual(bytes);
    }),
    SEEDED,
  );
});

test("preprocessing can be undone, whatever escapes, tokens and spaces the text holds", () => {
  const pieces = ["\x01", "\x02", "\x03", " ", "(", "\n", "\t", '"', "A", "Th", "e", "\x80", "\xff", "$&"];
  const common = fc.constantFrom("", " commonest".repeat(40), "(Commonest\x80".repeat(40));
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" }),
      common,
      (parts, more) => {
        const text = new Uint8Array(Buffer.from(parts.join("") + more, "latin1"));
        expect(restoreText(prepareText(text), text.length)).toEqual(text);
      },
    ),
    { seed: 1, numRuns: 400 },
  );
});

test("only text is preprocessed, its common words shrink, and a wrong length is refused", () => {
  const text = madeUpText(20_000);
  expect([text, Buffer.from("abc".repeat(99)), new Uint8Array(99)].map(looksLikeText)).toEqual([
    true,
    false,
    false,
  ]);
  const prepared = prepareText(text);
  expect(prepared.length).toBeLessThan(0.8 * text.length);
  for (const length of [100, text.length + 1]) expect(restoreText(prepared, length)).toBeUndefined();
});
