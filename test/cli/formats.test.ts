// Frames in other people's forms, and what is said where they do not fit.
import { expect, test } from "vitest";
import { toHex } from "../../src/math/algebra/bits.ts";
import { parityforge } from "../support/cli.ts";
import { noisyFrames } from "../support/signals.ts";

const run = (command, input) => parityforge(command.split(" "), { input });
const linesOf = (frames, scale = 1) =>
  frames.map(({ samples }) => `${samples.map((sample) => scale * sample).join(" ")}\n`).join("");

test("raw bytes whose pad bits would be lost are refused", () => {
  const refusal = { status: 2, stdout: "", stderr: expect.stringContaining("--format packed") };
  expect(run("encode hamming:m=3", "hello")).toMatchObject(refusal);
});

test.for([
  ["hamming:m=3", "", ""],
  ["bch:n=31,k=21", "--pad", "--length 5"],
])("a file goes through %s packed", ([code, pad, length]) => {
  const sent = run(`encode ${code} --format packed ${pad}`.trim(), "hello").bytes;
  sent[1] ^= 4;
  expect(run(`decode ${code} --format packed ${length}`.trim(), sent).stdout).toBe("hello");
});

test("bits are read a byte each, and lowest first", () => {
  expect(
    run("encode repetition:n=3 --format unpacked --output-format bits", Uint8Array.of(1, 0)).stdout,
  ).toBe("111\n000\n");
  expect(run("encode repetition:n=3 --format hex --bit-order lsb", "01\n").stdout).toBe("07\n");
});

test("a faint clean frame decodes from a Markdown block, and --scale is obeyed", () => {
  const frames = noisyFrames("conv-k7", 1, 0);
  const text = `\`\`\`text\n${linesOf(frames, 0.05)}\`\`\`\n`;
  expect(run("decode conv-k7 --format llr", text).stdout).toBe(`${toHex(frames[0].message)}\n`);
  expect(run("decode conv-k7 --format llr --scale 1", text).status).toBe(1);
});

test.for([
  ["rs:n=30,k=20,first=0", "rs:n=30,k=20", "another first root: use the CODE rs:n=30,k=20,first=0."],
  ["wifi-648-1/2", "wifi-648-1/2 --invert", "leave out --invert"],
  ["conv-k7:swap=yes", "conv-k7", "use the CODE conv-k7:swap=yes."],
  ["ccsds-conv:end=truncated,bits=2000", "conv-k7:end=stream", "use the CODE conv-k7:end=stream,invert=2."],
])("frames of %s under `decode %s` name the slip", ([sent, given, advice]) => {
  const { status, stderr } = run(`decode ${given} --format llr`, linesOf(noisyFrames(sent, 3, 0.3), 8));
  expect([status, stderr]).toEqual([1, expect.stringContaining(advice)]);
});
