// Frames in other people's forms, and what is said where they do not fit.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packSigns, reverseEachByte, toHex } from "../../src/math/algebra/bits.ts";
import { guessFormats } from "../../src/samples/guess-format.ts";
import { parityforge, scratch, shell } from "../support/cli.ts";
import { noisyFrames, noisyStream } from "../support/signals.ts";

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

test.for([
  ["ccsds-rs-frame:basis=conventional", "ccsds-rs-frame"],
  ["ccsds-concatenated:swap=yes", "ccsds-concatenated"],
])("a search of %s for %s names the slip", ([sent, given]) => {
  const { status, stderr } = run(
    `decode ${given} --find --format f32`,
    noisyStream(sent, [223], 0.3).samples,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining(`use the CODE ${sent}.`)]);
});

test("a file's format is told from its content", () => {
  const { samples } = noisyStream("ax100-golay", [200], 0.3);
  const files = {
    f32: new Uint8Array(samples.buffer),
    i8: Uint8Array.from(samples, (sample) => 24 * sample),
    u8: Uint8Array.from(samples, (sample) => 128 + 24 * sample),
    packed: packSigns(samples),
    unpacked: Uint8Array.from(samples, (sample) => sample < 0),
    hex: Buffer.from(toHex(packSigns(samples))),
    bits: Buffer.from(samples.map((sample) => sample < 0).join("")),
    llr: Buffer.from(samples.join("\n")),
  };
  expect(Object.values(files).map((bytes) => guessFormats("pass", bytes)[0])).toEqual(Object.keys(files));
});

test("the command that identify prints gives the payloads", (context) => {
  const { payloads, samples } = noisyStream("ax100-golay", [30], 0);
  const folder = scratch(context);
  writeFileSync(join(folder, "it's a pass"), reverseEachByte(packSigns(samples)));
  const { stdout } = shell(`eval "$(parityforge identify "it's a pass")"`, folder);
  expect(stdout).toBe(`${toHex(reverseEachByte(payloads[0]))}\n`);
});
