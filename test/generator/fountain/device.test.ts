import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { cFiles } from "../../../generator/folder/c-files.ts";
import { DEVICE_STATUS, DeviceSession } from "../../../src/codes/fountain/device.ts";
import { fountainCodeOf } from "../../../src/library/fountain.ts";
import { fromHex, toHex } from "../../../src/math/algebra/bits.ts";
import { Scratch } from "../../../targets/build/scratch.ts";
import { packagePath } from "../../../targets/package-root.ts";
import { designOf } from "../../support/emitted.ts";
import { needData, needTool, readDataJson } from "../../support/needs.ts";

test.for(["lorawan-ts004-v1", "lorawan-ts004-v2"])(
  "one %s decoder rebuilds ChirpStack's blocks of any size, through a power cut in any write",
  async (name, context) => {
    needData(context);
    needTool(context, "gcc", "gcc");
    const vectors = readDataJson("vectors", "lorawan_ts004.json").filter(({ code }) => code === name);
    expect(vectors.length).toBeGreaterThan(1);
    const files = cFiles(
      designOf(`${name}:fragments=200,size=64,write-unit=2`, { target: "c99", role: "decoder" }),
    );
    await Scratch.with(files, (scratch) => {
      const sources = [
        packagePath("test", "generator", "fountain", "device.c"),
        scratch.path("src/demo_decoder.c"),
      ];
      const program = scratch.path("device");
      scratch.build([
        "gcc",
        "-O1",
        "-fsanitize=address,undefined",
        `-I${scratch.path("src")}`,
        ...sources,
        "-o",
        program,
      ]);
      for (const { fragments, fragment_bytes, message, sent } of vectors) {
        const { status, stdout, stderr } = spawnSync(program, [fragments, fragment_bytes], {
          input: fromHex(sent),
        });
        expect(status, `${stderr}`).toBe(0);
        expect(toHex(stdout)).toBe(message);
      }
    });
  },
);

test("what a TS004 decoder was not sized for has a status of its own", () => {
  const code = fountainCodeOf("lorawan-ts004-v1:fragments=20,size=10,missing=4");
  expect(new DeviceSession(code, 21, 10).add(0, 10)).toBe(DEVICE_STATUS.tooManyFragments);
  expect(new DeviceSession(code, 20, 11).add(0, 11)).toBe(DEVICE_STATUS.tooLong);
  const session = new DeviceSession(code, 20, 8);
  for (let index = 5; index < 20; index++) expect(session.add(index, 8)).toBe(24 - index);
  expect([session.add(0, 9), session.add(0, 7), session.add(16383, 8), session.add(20, 8)]).toEqual([
    DEVICE_STATUS.tooLong,
    DEVICE_STATUS.invalid,
    DEVICE_STATUS.invalid,
    DEVICE_STATUS.tooManyLost,
  ]);
  expect([session.add(0, 8), session.add(20, 8)]).toEqual([4, 3]);
});
