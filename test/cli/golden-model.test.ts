import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createCodec } from "../../src/library/codec.ts";
import { fromHex, toHex } from "../../src/math/algebra/bits.ts";
import { packagePath } from "../../targets/package-root.ts";
import { CLI, parityforge, scratch } from "../support/cli.ts";
import { needTool } from "../support/needs.ts";

const CODE = "ccsds-tc128";
// The numbers of both decoders in test/samples.
const DECODER =
  "--iterations 6 --bits 6 --posterior-bits 7 --check-max 31 --llr-max 24 --offset 1 --normalise 0.75".split(
    " ",
  );
const HABITS = "--saturation symmetric --no-freeze --rounding truncate --clip-first --stop syndrome".split(
  " ",
);
const RESULTS_ONLY = "| grep -v '^[pc]'";

function verify(command, ...flags) {
  const { status, stdout } = parityforge(["verify", CODE, "--command", command, "--json", ...flags]);
  return { status, ...JSON.parse(stdout) };
}

/** The command that runs own-decoder.c. Its habits follow. */
function ownDecoder(context) {
  needTool(context, "gcc", "gcc");
  const cwd = scratch(context);
  parityforge(["convert", CODE, "--to", "dense", "-o", "h.txt"], { cwd });
  execFileSync("gcc", ["-O1", packagePath("test", "samples", "own-decoder.c"), "-o", "own"], { cwd });
  return `cd '${cwd}' && ./own h.txt`;
}

test("a separately written decoder passes, and a fault in it is placed by frame, iteration and bit", (context) => {
  const right = ownDecoder(context);
  expect(verify(right, ...DECODER)).toMatchObject({
    status: 0,
    ok: true,
    builds: [{ frames: { decoder: 32 } }],
  });

  const { status, failure } = verify(`${right} no-cap`, ...DECODER);
  expect([status, failure.wouldMatch]).toEqual([1, undefined]);
  expect(failure.message).toMatch(
    /^frame \d+ .*, iteration \d: the posterior of bit \d+ is -?\d+, and the model has/,
  );
  const { frames } = JSON.parse(parityforge(["vectors", CODE, ...DECODER]).stdout);
  expect(frames[failure.frame].states[failure.iteration - 1].posteriors[failure.bit]).toBe(failure.expected);

  expect(verify(`${right} ${RESULTS_ONLY}`, ...DECODER).ok).toBe(true);
  expect(verify(`${right} ${RESULTS_ONLY} | head -n 5`, ...DECODER).failure.message).toMatch(
    /answered 5 of 32/,
  );
  expect(verify(`${right}; exit 3`, ...DECODER).failure.message).toMatch(/status 3/);
});

test("a decoder with other conventions is told which flags would match, and they do", (context) => {
  const own = ownDecoder(context);
  expect(verify(`${own} symmetric`, ...DECODER).failure.message).toContain(
    "your decoder saturates at ±63: add `--saturation symmetric`",
  );
  expect(verify(`${own} truncate`, ...DECODER, "--clip-first").failure.wouldMatch).toEqual({
    add: ["--rounding truncate"],
    drop: ["--clip-first"],
    frames: 32,
  });
  const all = `${own} symmetric no-freeze truncate clip-first syndrome invert`;
  expect(verify(all, ...DECODER).failure.wouldMatch.add.join(" ")).toBe([...HABITS, "--invert"].join(" "));
  const flags = [...DECODER, ...HABITS, "--invert", "--layer-order", "3,2,1,0", "--full-range"];
  expect(verify(`${all} reversed`, ...flags).ok).toBe(true);
});

test("--full-range sends every input value, and catches a missing or wrong clip from results alone", (context) => {
  const own = ownDecoder(context);
  const { frames } = JSON.parse(parityforge(["vectors", "hamming:m=3", "--full-range"]).stdout);
  expect(new Set(frames.flatMap(({ llr }) => llr)).size).toBe(256);
  for (const fault of ["no-clip", "low-clip"]) {
    const { failure } = verify(`${own} ${fault} ${RESULTS_ONLY}`, ...DECODER, "--full-range");
    expect(failure.message).toContain("to be clipped to ±24");
  }
});

test("--input takes steps, $readmemh words or natural-log LLRs, in either sign", (context) => {
  const cwd = scratch(context);
  const run = (...flags) => parityforge(["vectors", CODE, ...DECODER, ...flags], { cwd });
  const read = (name, text, ...flags) => {
    writeFileSync(join(cwd, name), text);
    return JSON.parse(run("--input", name, ...flags).stdout).frames;
  };
  const { frames, decoder } = JSON.parse(run("--frames", 10).stdout);
  const expected = frames.map(({ llr, decoded, states }) => ({ llr, decoded, states }));
  const lines = (scale) => frames.map(({ llr }) => llr.map((value) => value * scale).join(" ")).join("\n");
  const own = read("steps.txt", lines(1));
  expect(own).toMatchObject(expected);
  expect(own[0]).not.toHaveProperty("message");
  expect(read("floats.txt", lines(1 / decoder.llrScale))).toMatchObject(expected);
  const words = frames.flatMap(({ llr }) => llr.map((value) => (value & 63).toString(16)));
  expect(read("llr.hex", `// capture\n${words.join("\n")}`)).toMatchObject(expected);
  const [opposite] = read("other.txt", lines(-1), "--invert", "--frames", 1);
  expect(opposite.decoded).toBe(frames[0].decoded);
  expect(opposite.states[0].posteriors).toEqual(frames[0].states[0].posteriors.map((value) => 0 - value));
  writeFileSync(join(cwd, "wide.txt"), lines(2));
  expect(run("--input", "wide.txt")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("-32 to 31"),
  });
});

test("the test bench passes a right decoder under Icarus, and stops at a planted fault", (context) => {
  needTool(context, "iverilog", "iverilog");
  const cwd = scratch(context);
  parityforge(["vectors", CODE, ...DECODER, ...HABITS, "--format", "sv", "--out", "bench"], { cwd });
  const matrix = parityforge(["convert", CODE, "--to", "dense"]).stdout;
  writeFileSync(join(cwd, "h.txt"), matrix.replaceAll(" ", ""));
  const simulate = (defines, plusArgument = "+vectors=bench") => {
    const sources = ["bench/testbench.sv", packagePath("test", "samples", "own-decoder.sv")];
    execFileSync("iverilog", ["-g2012", ...defines, "-o", "run", ...sources], { cwd });
    const { status, stdout } = spawnSync("vvp", ["run", plusArgument], { cwd, encoding: "utf8" });
    return `${status}: ${stdout}`;
  };
  expect(simulate([])).toMatch(/^0: PASSED: 8 frames and [1-9]\d+ posteriors/);
  expect(simulate(["-DFAULT"])).toMatch(/^1: .*FAILED: frame 0, iteration \d: the posterior of bit \d+ is/);
  expect(simulate(["-DFAULT", "-DQUIET"])).toMatch(/^1: .*FAILED: frame \d: bit \d+ of the message/);
  expect(simulate([], "+vectors=elsewhere")).toMatch(/^1: .*FAILED: .*llr.hex is missing/s);
});

test("an encoder is held to the model too, and a command that says nothing never passes", () => {
  const encoder = (code) => `'${process.execPath}' '${CLI}' encode ${code} --format hex`;
  expect(verify(encoder(CODE), "--role", "encoder").ok).toBe(true);
  const { failure } = verify(encoder("ra:k=64,q=3,a=3"), "--role", "encoder");
  expect(failure).toMatchObject({ frame: 0, field: "codeword" });
  expect(failure.bit).toBeGreaterThanOrEqual(64);
  expect(verify("true")).toMatchObject({ status: 1, ok: false });
  expect(verify("sleep 100", "--timeout", 0.2).failure.message).toMatch(/wrote nothing for 0.2 s/);
});

test("the three formats hold the same vectors, which the library reproduces", (context) => {
  needTool(context, "gcc", "gcc");
  const cwd = scratch(context);
  const vectors = (...flags) =>
    parityforge(["vectors", CODE, "--bits", 5, "--iterations", 4, ...flags], { cwd });
  const { frames, decoder } = JSON.parse(vectors().stdout);
  const codec = createCodec(CODE, decoder);
  for (const { message, codeword, llr, decoded, ok, iterations, states } of frames) {
    expect(toHex(codec.encode(fromHex(message)))).toBe(codeword);
    expect(codec.decode(Int8Array.from(llr))).toEqual({ message: fromHex(decoded), ok, iterations });
    expect(states).toHaveLength(iterations);
  }
  expect(new Set(frames.map(({ ok }) => ok)).size).toBe(2);
  const states = frames.flatMap((frame) => frame.states);

  expect(vectors("--format", "hex", "--out", "bench").status).toBe(0);
  const parameters = readFileSync(join(cwd, "bench", "parameters.vh"), "utf8");
  const memory = (name) => {
    const shift = 32 - Number(new RegExp(`${name.toUpperCase()}_WIDTH = (\\d+)`).exec(parameters)[1]);
    const words = readFileSync(join(cwd, "bench", `${name}.hex`), "utf8")
      .replace(/\/\/.*/g, "")
      .match(/\S+/g);
    return words.map((word) => (Number.parseInt(word, 16) << shift) >> shift);
  };
  expect(memory("llr")).toEqual(frames.flatMap(({ llr }) => llr));
  expect(memory("checks")).toEqual(states.flatMap(({ checks }) => checks));

  vectors("--format", "c", "--out", "vectors.h");
  const print = `for (unsigned s = 0; s < GOLDEN_STATES; s++) for (unsigned i = 0; i < GOLDEN_POSTERIORS_LENGTH; i++) printf("%d ", golden_posteriors[s][i]);`;
  writeFileSync(
    join(cwd, "print.c"),
    `#include <stdio.h>\n#include "vectors.h"\nint main(void) { ${print} }\n`,
  );
  execFileSync("gcc", ["-std=c99", "-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror", "print.c"], {
    cwd,
  });
  expect(`${execFileSync("./a.out", { cwd })}`.trim().split(" ").map(Number)).toEqual(
    states.flatMap(({ posteriors }) => posteriors),
  );

  writeFileSync(join(cwd, "bench", "llr.hex"), "mine");
  expect(vectors("--format", "hex", "--out", "bench")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("llr.hex"),
  });
});

test("vectors takes a recipe too long for a file name, and the decoder that suits its channel", () => {
  const code = `gallager:n=24,j=3,k=4,girth=4,seed=${"0".repeat(300)}1`;
  const channel = "gilbert-elliott:good=0.002,bad=0.18,run=10";
  const { stdout } = parityforge(["vectors", code, "--frames", 1, "--channel", channel]);
  expect(JSON.parse(stdout).decoder).toMatchObject({ decoder: "sum-product", iterations: 200 });
});
