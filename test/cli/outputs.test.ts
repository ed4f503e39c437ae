// No output is lost, half written, or put in the place of another file.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parityforge, scratch, shell, startParityforge } from "../support/cli.ts";

const [MESSAGE, CODEWORD] = ["1111\n", "1111111\n"];
const DECODE = "parityforge decode hamming:m=3 --format bits";
const partsIn = (folder) =>
  fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".part"));

function folderWithCapture(context) {
  const folder = scratch(context);
  fs.writeFileSync(join(folder, "cap"), CODEWORD);
  return folder;
}

test.for(["convert wifi-648-1/2 --to alist", "list"])("a short write fails `%s`", (command, context) => {
  const { status, stderr } = shell(`ulimit -f 1; parityforge ${command} > out`, scratch(context));
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write the output")]);
});

test.for([
  `${DECODE} cap --report ./cap`,
  `ln cap hard; ${DECODE} -o hard < cap`,
  `${DECODE} cap >> cap`,
  `ln -s new link; ${DECODE} cap -o link --report new`,
  `${DECODE} cap --report /dev/stdout`,
  `${DECODE} cap --report log > log`,
  "ln -s . here; parityforge inspect cap --svg here/cap",
])("`%s` is refused", (script, context) => {
  const folder = folderWithCapture(context);
  const { status, stderr } = shell(script, folder);
  expect([status, stderr]).toEqual([2, expect.stringContaining("the same place")]);
  expect(fs.readFileSync(join(folder, "cap"), "utf8")).toBe(CODEWORD);
});

test("a file that the shell opened is added to", (context) => {
  const script = `echo old | tee log > report; ${DECODE} cap -o /dev/stdout --report /dev/fd/3 >> log 3>> report; cat log report`;
  expect(shell(script, folderWithCapture(context)).stdout).toMatch(/^old\n1111\nold\n\{"frame":1/);
});

test.for([
  ["SIGTERM", "-"],
  ["SIGHUP", "fifo"],
])("%s keeps the frames so far, with input from %s", async ([signal, input], context) => {
  const cwd = scratch(context);
  execFileSync("mkfifo", [join(cwd, "fifo")]);
  const fifo = fs.openSync(join(cwd, "fifo"), "r+");
  context.onTestFinished(() => fs.closeSync(fifo));
  const args = [...DECODE.split(" ").slice(1), input, "-o", "out", "--report", "-"];
  const { child, ended } = startParityforge(context, args, { cwd });
  if (input === "-") child.stdin.write(CODEWORD);
  else fs.writeSync(fifo, CODEWORD);
  await once(child.stdout, "data");
  child.kill(signal);
  await ended;
  expect([fs.readFileSync(join(cwd, "out"), "utf8"), partsIn(cwd)]).toEqual([MESSAGE, []]);
});

test("a closed pipe leaves no draft, and says which file it cost", (context) => {
  const folder = scratch(context);
  const { stderr } = shell(`yes 0000000 | ${DECODE} --report report | head -1`, folder);
  expect([stderr, partsIn(folder)]).toEqual([expect.stringMatching(/nothing was written to .*report/), []]);
});

test("generate carries on after a run that was killed between two files", (context) => {
  const cwd = scratch(context);
  const generate = (name, env) =>
    parityforge(["generate", "hamming:m=3", "--target", "c99", "--name", name, "--out", "out"], { cwd, env });
  fs.writeFileSync(
    join(cwd, "kill.cjs"),
    `const fs = require("fs"), rename = fs.renameSync; let left = 4;
     fs.renameSync = (...paths) => (left-- ? rename(...paths) : process.kill(process.pid, "SIGKILL"));`,
  );
  expect(generate("first", { ...process.env, NODE_OPTIONS: "--require ./kill.cjs" }).status).toBe(null);
  expect(partsIn(cwd)).not.toEqual([]);
  expect(generate("second").status).toBe(0);
  expect(fs.readdirSync(join(cwd, "out"), { recursive: true }).join()).not.toMatch(/first|\.part/);
});
