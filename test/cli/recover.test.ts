import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createSourceCodec } from "../../src/index.ts";
import { Random } from "../../src/math/random.ts";
import { parityforge, scratch } from "../support/cli.ts";
import { nearReading } from "../support/sensors.ts";

test("recover takes the reading before as side information, and writes no wrong reading", (context) => {
  const cwd = scratch(context);
  const code = "syndrome:code=ccsds-tc128";
  const random = new Random(1);
  const readings = [random.bits(128)];
  while (readings.length < 10) readings.push(nearReading(readings.at(-1), 128, random, () => 0.01));
  const streams = Buffer.concat(readings.map(createSourceCodec(code).encode));
  const good = parityforge(["recover", code, "--previous"], { input: streams });
  expect(good.bytes).toEqual(Buffer.concat(readings));
  expect(Number(/needed (\d+) bytes/.exec(good.stderr)[1])).toBeLessThan(110);

  writeFileSync(join(cwd, "other"), streams.with(20, streams[20] ^ 1));
  const bad = parityforge(["recover", code, "--pair", "other"], { cwd, input: streams });
  expect([bad.status, bad.bytes]).toEqual([1, Buffer.concat([readings[0], readings[0]])]);
  expect(bad.stderr).toMatch(/no reading fits stream 2/);

  const unpaired = parityforge(["recover", code, "--pair", "other"], { cwd, input: streams.subarray(0, 20) });
  expect([unpaired.status, unpaired.stderr]).toEqual([
    2,
    expect.stringMatching(/other has more than the 1 /),
  ]);
});
