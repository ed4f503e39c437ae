import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, simulate } from "../../../src/index.ts";
import { noCounts } from "../../../src/simulation/counts.ts";
import { pointResult, runResult } from "../../../src/simulation/result.ts";
import { readResult } from "../../../src/simulation/result-file.ts";
import { mergeResults, parseShard, shardSpan } from "../../../src/simulation/shards.ts";

const RUN = simulate("ccsds-tc128", { at: [2], frames: 12 });
const SAMPLE = readFileSync(new URL("../../samples/simulation-1.json", import.meta.url));

function shard(text, changes = {}) {
  const span = shardSpan(12, 1, parseShard(text));
  const point = pointResult(RUN.points[0], { ...noCounts(), frames: span[1] - span[0] }, [span], "shard");
  return { name: text, result: runResult({ ...RUN, ...changes }, [point]) };
}

test("shards tile the frames in whole runs", () => {
  const numbers = [1e15, 100, 50].map((max) => fc.integer({ min: 1, max }));
  const tiles = (frames, runFrames, count) => {
    let next = 0;
    for (let index = 1; index <= count; index++) {
      const [first, end] = shardSpan(frames, runFrames, { index, count });
      expect([first, end % runFrames]).toEqual([next, 0]);
      next = end;
    }
    expect(next).toBe(runFrames * Math.ceil(frames / runFrames));
  };
  fc.assert(fc.property(...numbers, tiles), { seed: 1 });
});

test.for(["0/2", "3/2", "1", "1/0", "1.5/2", "-1/2", ""])("the shard %j is refused", (text) => {
  expect(() => parseShard(text)).toThrow(InputError);
});

test("shards of any sizes merge, in any number of steps", () => {
  const part = mergeResults([shard("4/4"), shard("1/2")]);
  expect([part.complete, part.points[0].spans.join(" ")]).toEqual([false, "0,6 9,12"]);
  const whole = mergeResults([{ name: "part", result: part }, shard("3/4")]);
  expect([whole.complete, whole.points[0].spans]).toEqual([true, [[0, 12]]]);
});

test("overlaps and other settings are refused", () => {
  expect(() => mergeResults([shard("1/2"), shard("2/3")])).toThrow(
    "1/2 and 2/3 overlap: both hold frames 4 to 5",
  );
  for (const [changes, what] of [
    [{ seed: 2 }, "--seed: 1 against 2"],
    [{ code: "ft8" }, "the code"],
    [{ channel: "bsc" }, "the channel"],
    [{ decoder: { ...RUN.decoder, iterations: 3 } }, '"iterations"'],
    [{ limits: { ...RUN.limits, frames: 13 } }, "--frames: 12 against 13"],
  ]) {
    expect(() => mergeResults([shard("1/2"), shard("2/2", changes)])).toThrow(what);
  }
});

test("a file counts by its contents, not its path", () => {
  const named = (text, path, hash) => shard(text, { code: `${path}:shorten=1`, files: { [path]: hash } });
  expect(mergeResults([named("1/2", "/a/h.alist", "11"), named("2/2", "h.alist", "11")]).complete).toBe(true);
  expect(() => mergeResults([named("1/2", "h.alist", "11"), named("2/2", "h.alist", "22")])).toThrow(
    "the code",
  );
});

test("a stored result opens, also as PowerShell saves it, and its run can be repeated", () => {
  const { result } = readResult("sample", SAMPLE);
  expect(result).toEqual(JSON.parse(SAMPLE));
  expect(readResult("sample", Buffer.from(`\uFEFF${SAMPLE}`, "utf16le")).result).toEqual(result);
  const { code, decoder, seed, limits, points } = result;
  expect(
    simulate(code, { ...decoder, seed, frames: limits.frames, at: points.map(({ at }) => at) }).points,
  ).toEqual(points);
});

test.for([
  [(text) => text.slice(0, 200), "cut short"],
  [() => "[]", "not a result"],
  [(text) => text.replace('"version": 1', '"version": 2'), "version 2"],
  [
    (text) => text.replace(/"frameErrors": \d+/, '"frameErrors": 1000000'),
    "points.0 is missing or impossible",
  ],
  [(text) => text.replace(/"bitErrors": \d+/, '"bitErrors": -1'), "points.0.bitErrors"],
])("a damaged result is refused: %#", ([damage, message]) => {
  expect(() => readResult("sample", Buffer.from(damage(`${SAMPLE}`)))).toThrow(message);
});
