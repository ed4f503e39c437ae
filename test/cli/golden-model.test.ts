import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createCodec } from "../../src/library/codec.ts";
import { fromHex, toHex } from "../../src/math/algebra/bits.ts";
import { packagePath } from "../../targets/package-root.ts";
import { CLI, parityforge, scratch } from "../support/cli.ts";
import { needTool } from "../support/needs.ts";

const CODE = "ccsds-tc128";
// With wide posteriors nothing saturates, and the decoder is the textbook one.
const DECODER = [
  "--iterations",
  6,
  "--posterior-bits",
  12,
  "--check-max",
  15,
  "--offset",
  1,
  "--llr-scale",
  2,
  "--llr-max",
  12,
];

function verify(command, ...flags) {
  const { status, stdout } = parityforge(["verify", CODE, "--command", command, "--json", ...flags]);
  return { status, ...JSON.parse(stdout) };
}

test("a separately written decoder passes, and a fault in it is placed by frame, iteration and bit", (context) => {
  needTool(context, "gcc", "gcc");
  const cwd = scratch(context);
  parityforge(["convert", CODE, "--to", "dense", "-o", "h.txt"], { cwd });
  const built = (name, ...flags) => {
    execFileSync("gcc", [packagePath("test", "samples", "own-decoder.c"), ...flags, "-o", name], { cwd });
    return `cd '${cwd}' && ./${name} h.txt`;
  };
  const right = built("right");
  expect(verify(right, ...DECODER)).toMatchObject({
    status: 0,
    ok: true,
    builds: [{ frames: { decoder: 32 } }],
  });

  const wrong = built("wrong", "-DFAULT");
  const { status, failure } = verify(wrong, ...DECODER);
  expect(status).toBe(1);
  expect(failure.message).toMatch(
    /^frame \d+ .*, iteration \d: the posterior of bit \d+ is -?\d+, and the model has/,
  );
  const { frames } = JSON.parse(parityforge(["vectors", CODE, ...DECODER]).stdout);
  expect(frames[failure.frame].states[failure.iteration - 1].posteriors[failure.bit]).toBe(failure.expected);

  expect(verify(`${right} | grep -v '^[pc]'`, ...DECODER).ok).toBe(true);
  expect(verify(`${right} | grep -v '^[pc]' | head -n 5`, ...DECODER).failure.message).toMatch(
    /answered 5 of 32/,
  );
  expect(verify(`${right}; exit 3`, ...DECODER).failure.message).toMatch(/status 3/);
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
