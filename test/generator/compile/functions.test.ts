import { expect, test } from "vitest";
import { bound, call, reset, scalar } from "../../../generator/compile/program.ts";
import { needTool } from "../../support/needs.ts";
import { addKernels, compileFor, cText, runAssemblyScript, runC } from "./build.ts";

addKernels(`
export interface TrialSum { total: i32; last: i32; readonly held: Int16Array; }
export interface TrialPipe {
  readonly add: (value: i32) => i32;
  readonly again: (value: i32) => i32;
  readonly wanted: (value: i32) => boolean;
  readonly report: (held: Int16Array) => void;
  readonly sum: TrialSum;
}
export function trialAdd(sum: TrialSum, weight: i32, value: i32): i32 {
  sum.total = (sum.total + Math.imul(weight, value)) & 1023;
  sum.last = value;
  sum.held[value & 3] = sum.total;
  return sum.total;
}
export function trialPipe(pipe: TrialPipe, value: i32): i32 {
  if (!pipe.wanted(value)) return -1;
  pipe.add(value);
  pipe.report(pipe.sum.held);
  return pipe.again(value + 1);
}
export function trialLoop(value: i32): i32 { return value > 0 ? trialLoop(value - 1) : 0; }
export function trialPick(a: Int16Array, b: Int16Array, value: i32): i32 {
  const either = value > 0 ? a : b;
  return either[0] as i32;
}`);

const value = scalar("value", 0, 100);
const entry = (name, parameters, ...steps) => ({ name, parameters, steps, exported: true });

function pipeProgram() {
  const sum = { total: 5, last: 0, held: new Int16Array(4) };
  const pipe = {
    sum,
    add: bound("trialAdd", sum, 3),
    again: { name: "again", parameters: [value], steps: [call("trialAdd", sum, 10, value)] },
    wanted: { part: "demo", name: "wanted", writes: [], result: [0, 1] },
    report: { part: "demo", name: "report", member: true, writes: [] },
  };
  const entries = [entry("begin", [], reset(pipe)), entry("push", [value], call("trialPipe", pipe, value))];
  return { sum, entries, watched: [[sum, "last"]] };
}

test("a kernel calls bound kernels, entries and glue, and glue reads a watched field", async (context) => {
  needTool(context, "gcc", "gcc");
  const program = pipeProgram();
  const inC = compileFor("c99", program);
  const glue = `static int demo_wanted(int value) { return value != 7; }
static void demo_report(demo_state *work, const int16_t *held) { printf("[%d %d] ", held[2], ${inC.field(program.sum, "last")}); }`;
  const main = `demo_begin(work); printf("%d ", demo_push(work, 2)); printf("%d", demo_push(work, 7));`;
  expect(await runC(cText(inC, glue), main)).toBe("[11 2] 41 -1");
  expect(inC.source()).not.toContain("demo_again");
  const wasm = await runAssemblyScript(
    compileFor("wasm", pipeProgram()),
    "function wanted(value: i32): bool { return value != 7; } function report(held: Int16Array): void {}",
  );
  expect([wasm.push(2), wasm.push(7)]).toEqual([41, -1]);
});

test.for([
  [call("trialLoop", value), "trialLoop calls itself"],
  [call("trialPick", new Int16Array(1), new Int16Array(1), value), /line \d+: .* chosen at run time/],
  [call("trialPipe", { wanted: () => true }, value), "wanted must be bound(...)"],
  [call("trialAdd", {}, value), "takes 3 arguments"],
])("what cannot be compiled is named: %#", ([step, cause]) => {
  expect(() => compileFor("c99", { entries: [entry("run", [value], step)] })).toThrow(cause);
});
