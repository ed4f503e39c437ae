import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { readHardFrames, readSoftFrames } from "../../cli/frames/read.ts";
import { InputError } from "../../src/input/errors.ts";
import { readLines } from "../../src/samples/lines.ts";
import { scratch } from "../support/cli.ts";

async function read(context, format, length, content, pad = false) {
  const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
  context.onTestFinished(() => quiet.mockRestore());
  const path = join(scratch(context), "frames.txt");
  writeFileSync(path, content);
  const reader = ["bytes", "hex", "bits"].includes(format) ? readHardFrames : readSoftFrames;
  const frames = [];
  for await (const batch of reader({ path, length, pad }, format))
    for (const frame of batch) frames.push([...frame]);
  return frames;
}

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

describe("text as people save it", () => {
  test.for([
    "a50f\n01ff\n",
    "A50F\r\n\r\n01FF",
    "\ufeff0xa50f # first\r0X01FF\r",
    "a5 0f\n01:ff\n",
    "Test frames\nA5-0F\n01-FF\n",
    "{0xa5, 0xf},\n{0x1, 0xffu}\n",
    "uint8_t frames[] = {\n  0xa5,\n  0x0f,\n  0x01,\n  0xff\n}\n".replace("0x0f,", "0x0f}, {"),
    utf16("a50f\r\n01ff\r\n"),
    utf16("a50f\n01ff\n").swap16(),
  ])("hex %j", async (content, context) => {
    expect(await read(context, "hex", 16, content)).toEqual([
      [0xa5, 0x0f],
      [0x01, 0xff],
    ]);
  });

  test.for([
    "101\n011\n",
    "1,0,1\n0\t1\t1\n",
    "x = [1 0 1; 0 1 1];\n",
    "array([[1, 0, 1],\n       [0, 1, 1]], dtype=uint8)\n",
    "1\n0\n1\n0\n1\n1\n",
    "1.000e+00 0.000e+00 1.000e+00\n0.0 1.0 1.0\n",
    "first;second;third\n1;0;1\n0;1;1\n",
  ])("bits %j", async (content, context) => {
    expect(await read(context, "bits", 3, content)).toEqual([[0xa0], [0x60]]);
  });

  test.for([
    "1.5 -2.25 3 inf",
    "1,5 -2,25 3 Inf",
    "1,5;-2,25;3;+INF",
    '"1,5","-2,25","3","Infinity"',
    "1.5,-2.25,3,inf,",
    "15e-1, \u22122.25, +3., 1e999",
    "% from MATLAB\nllr = [1.5, -2.25, ...\n 3, Inf];",
    "llr\n1,5\n-2,25\n3\ninf\n",
  ])("LLRs %j", async (content, context) => {
    expect(await read(context, "llr", 4, content)).toEqual([[1.5, -2.25, 3, Infinity]]);
  });

  test("commas between whole numbers separate them", async (context) => {
    expect(await read(context, "llr", 4, "1,5,-2,25\n1, 5, -2, 25")).toEqual([
      [1, 5, -2, 25],
      [1, 5, -2, 25],
    ]);
  });
});

describe("bad frames", () => {
  test.for([
    ["hex", 16, "a50f\na5\n", /frames.txt:2: .*2 hex digits, where the code takes 4/],
    ["hex", 16, "a5g0\na50f\n", /:1: "g" is not a hex digit/],
    ["hex", 16, "zzzz\na50f\n", /:1: "z" is not a hex digit/],
    ["hex", 16, "hello world\n", /:1: this is no frame/],
    ["bits", 3, "101\nwords here\n011", /:2: "words" is not made of 0 and 1/],
    ["bits", 3, "1\n0\n", /last frame has the wrong length/],
    ["bits", 3, "1\n01\n", /wrong length/],
    ["llr", 3, "1 NaN 2", /:1: an LLR is NaN/],
    ["llr", 3, "nan nan nan\n1 2 3", /:1: an LLR is NaN/],
    ["llr", 7, "1 0 0 0 1 0 1", /these are bits, not LLRs/],
    ["llr", 16, "1000101010001010", /looks like bits/],
    ["i8", 4, Uint8Array.of(0, 1, 1, 0), /these are bits/],
    ["u8", 4, "0110", /these are bits/],
    ["f32", 2, new Float32Array([0, 1]), /these are bits/],
    ["f32", 2, new Float32Array([2, Number.NaN]), /frame 1: sample 2 is NaN/],
    ["bytes", 16, "abc", /1 bytes, where the code takes 2.*--pad/],
  ])("%s of %i: %j", async ([format, length, content, message], context) => {
    const reading = read(context, format, length, content);
    await expect(reading).rejects.toThrow(InputError);
    await expect(reading).rejects.toThrow(message);
  });
});

test("raw samples are read by their sign convention, and padding is an erasure", async (context) => {
  expect(await read(context, "i8", 2, Uint8Array.of(0x7f, 0x80, 5), true)).toEqual([
    [127, -128],
    [5, 0],
  ]);
  expect(await read(context, "u8", 2, Uint8Array.of(255, 0, 130), true)).toEqual([
    [127, -128],
    [2, 0],
  ]);
});

test("lines do not depend on where the chunks are cut", async () => {
  const text = fc
    .array(fc.constantFrom("a", "é", "\n", "\r\n", "\r"), { minLength: 1 })
    .map((items) => `xy${items.join("")}`);
  const property = fc.asyncProperty(
    text,
    fc.boolean(),
    fc.integer({ min: 1, max: 5 }),
    async (content, wide, size) => {
      const bytes = wide ? utf16(content) : Buffer.from(content);
      async function* chunks() {
        for (let first = 0; first < bytes.length; first += size) yield bytes.subarray(first, first + size);
      }
      const lines = [];
      for await (const batch of readLines(chunks(), "test", 1000)) lines.push(...batch);
      expect(lines).toEqual(content.split(/\r\n?|\n/));
    },
  );
  await fc.assert(property, { seed: 1 });
});
