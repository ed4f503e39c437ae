import { expect, test } from "vitest";
import { call, scalar } from "../../../generator/compile/program.ts";
import { Random } from "../../../src/math/random.ts";
import { needTool } from "../../support/needs.ts";
import { addKernels, compileFor, cText, runAssemblyScript, runC } from "./build.ts";

const RANGES = [
  [0, 1],
  [0, 255],
  [-128, 127],
  [0, 65535],
  [-32768, 32767],
  [-100000, 100000],
  [-(2 ** 31), 2 ** 31 - 1],
];
const KERNELS = 60;

/** Every sum is under a bit operator or of small numbers, as the kernels' rules ask. */
function expression(random, depth, names) {
  const pick = (items) => items[random.below(items.length)];
  if (depth === 0) return pick([...names, ...names, "1", "7", "255", "(-3)", "40000", "0x1f00"]);
  const [a, b, c] = [0, 1, 2].map(() => expression(random, random.below(depth), names));
  return pick([
    `((${a} ${pick(["+", "-"])} ${b}) | 0)`,
    `((${a} >> 17) ${pick(["+", "-"])} (${b} & 1023))`,
    `(${a} ${pick(["&", "|", "^"])} ${b})`,
    `(${a} ${pick(["<<", ">>"])} ${pick(["1", "8", "15", "31", `(${b} & 31)`])})`,
    `(${a} >>> ${pick(["1", "16", "31"])})`,
    `Math.imul(${a}, ${b})`,
    `divide(${a}, (${b} & 255) + 1)`,
    `((${a} % ((${b} & 63) + 1)) | 0)`,
    `${pick(["min", "max", "rotl"])}(${a}, ${b})`,
    `${pick(["abs", "clz", "ctz", "popcnt"])}(${a})`,
    `(~${a})`,
    `(${a} ${pick(["<", ">=", "===", "!=="])} ${b} ? ${c} : ${a})`,
  ]);
}

function kernel(random, index) {
  const term = (...names) => expression(random, 3, ["x", "y", ...names]);
  return `export function trialRandom${index}(x: i32, y: i32): i32 {
    let sum: i32 = ${term()};
    for (let turn: i32 = 0; turn < ${["1", "3", "(y & 3)", "20"][index % 4]}; turn++) {
      if (${term("sum")} < ${term("turn")}) continue;
      sum = ${term("sum", "turn")};
      if (${term("sum")} === 1) ${index % 3 === 0 ? "break" : "return turn"};
    }
    return ${term("sum")};
  }`;
}

test("random kernels give the same in JavaScript, C and AssemblyScript, at the ends of their ranges", async (context) => {
  needTool(context, "gcc", "gcc");
  const random = new Random(Number(process.env.SEED ?? 1));
  const model = addKernels(Array.from({ length: KERNELS }, (_, index) => kernel(random, index)).join("\n"));
  const trials = Object.keys(model).map((name, index) => {
    const ranges = [0, 1].map(() => RANGES[random.below(RANGES.length)]);
    const parameters = [scalar("x", ...ranges[0]), scalar("y", ...ranges[1])];
    const value = ([low, high]) =>
      [low, high, low + Math.floor(random.uniform() * (high - low))][random.below(3)];
    const inputs = Array.from({ length: 8 }, () => ranges.map(value));
    const entry = {
      name: `run${index}`,
      parameters,
      steps: [call(name, ...parameters)],
      exported: true,
      workspace: "none",
    };
    return { entry, inputs, run: model[name] };
  });
  const entries = trials.map(({ entry }) => entry);
  const each = (run) => trials.flatMap((trial) => trial.inputs.map((input) => run(trial, input)));
  const expected = each(({ run }, input) => run(...input) | 0);
  const main = each(
    ({ entry }, input) => `printf("%ld ", (long)demo_${entry.name}(${input.map((x) => `${x}L`)}));`,
  );
  for (const target of ["c99", "avr"]) {
    const printed = await runC(cText(compileFor(target, { entries })), main.join("\n"));
    expect(printed.split(" ").map(Number), printed.slice(-300)).toEqual(expected);
  }
  const wasm = await runAssemblyScript(compileFor("wasm", { entries }));
  expect(each(({ entry }, input) => wasm[entry.name](...input))).toEqual(expected);
});

test("a parameter does not take its name from a call that is never reached", () => {
  addKernels(`const TRIAL_NEVER: i32 = 50;
    function trialScale(value: i32, by: i32): i32 { return Math.imul(value, by) + 1; }
    export function trialReach(x: i32): i32 { return x < 200 ? trialScale(x, 3) : trialScale(x, TRIAL_NEVER); }`);
  const x = scalar("x", 0, 100);
  const entries = [{ name: "run", parameters: [x], steps: [call("trialReach", x)], exported: true }];
  expect(compileFor("c99", { entries }).source()).not.toContain("50");
});
