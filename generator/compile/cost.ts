import { sum } from "../../src/math/numeric/arrays.ts";
import type { Target } from "../../targets/target.ts";
import { CORES } from "../plan/cost/cores.ts";
import type { Estimate } from "../plan/part.ts";
import { shapeOf } from "./analysis/counting.ts";
import { fitting, isWide } from "./c/types.ts";
import {
  allNodes,
  allStatements,
  type Block,
  blocksOf,
  callsIn,
  type Expression,
  expressionsOf,
  isArray,
  isField,
  type Loop,
  nodesIn,
  operandsOf,
  type Routine,
  reachable,
  type Statement,
  type Variable,
} from "./ir.ts";
import { applyOperator, I32, isArithmetic, only } from "./range.ts";

/** Estimates from the program itself. The unit is one instruction of a Cortex-M0, which takes two bytes. */

const OPERATORS: Readonly<Record<string, number>> = {
  "!": 0,
  "&&": 0,
  "||": 0,
  min: 3,
  max: 3,
  abs: 3,
  "?:": 2,
  rotl: 2,
  divide: 3,
  "%": 3,
  clz: 2,
  ctz: 2,
  popcnt: 2,
};
/** What runs in a helper of the compiler's or of ours, and its size. */
const HELPERS: Readonly<Record<string, readonly [time: number, bytes: number]>> = {
  divide: [45, 270],
  clz: [18, 50],
  ctz: [8, 24],
  popcnt: [14, 50],
};
const STATEMENTS: Readonly<Record<Statement["kind"], number>> = {
  assign: 0.5,
  store: 2.5,
  evaluate: 0,
  if: 1,
  loop: 2,
  return: 0,
  break: 1,
  continue: 1,
};
const CALL = 5;
/** For a loop whose end depends on the data. */
const UNCOUNTED_TURNS = 3;
/** A routine that is no longer is taken to be inlined. */
const INLINED = 8;

function weightOf(node: Expression): number {
  if (node.kind === "operation") return only(node.range) === undefined ? (OPERATORS[node.operator] ?? 1) : 0;
  if (node.kind === "constant") return node.value > 255 || node.value < 0 ? 1 : 0.3;
  if (node.kind === "variable") return isField(node.variable) ? 1.5 : 0.4;
  return node.kind === "load" ? 2 : 1;
}

function helperOf(node: Expression): readonly [number, number] | undefined {
  if (node.kind !== "operation" || only(node.range) !== undefined) return undefined;
  if (node.operator !== "%" && node.operator !== "divide") return HELPERS[node.operator];
  const divisor = only(node.operands[1]?.range) ?? 3;
  return (divisor & (divisor - 1)) === 0 ? undefined : HELPERS["divide"];
}

/** An 8-bit core takes an instruction for each byte of a number. */
function widthOf(node: Expression, { wordBits }: Target): number {
  return wordBits > 8 ? 1 : isWide(fitting(node.range ?? I32)) ? 4 : 1.7;
}

function lengthOf({ body }: Routine, target: Target): number {
  const nodes = sum(nodesIn(body).map((node) => weightOf(node) * widthOf(node, target)));
  return (
    nodes + sum(allStatements(body).map(({ kind }) => STATEMENTS[kind])) * (target.wordBits > 8 ? 1 : 1.7)
  );
}

/** That a test holds. A counter seldom equals one value. */
function chanceOf(test: Expression): number {
  const [low, high] = operandsOf(test)[0]?.range ?? I32;
  return test.kind === "operation" && test.operator === "==" ? Math.max(1 / 16, 1 / (high - low + 1)) : 1 / 2;
}

/** Follows each loop once, with its counter halfway and tables read as they are, and multiplies by its turns. */
class Sampler {
  readonly #values = new Map<Variable, number>();
  readonly #target: Target;
  readonly #worst: boolean;
  #spent = 0;
  #result = 0;

  constructor(target: Target, worst: boolean) {
    this.#target = target;
    this.#worst = worst;
  }

  #value(node: Expression): number {
    const [low, high] = node.range ?? I32;
    const typical = high - low < 2 ** 16 && low >= 0 ? (low + high + 1) >> 1 : 0;
    const [a = 0, b = 0, c = 0] = operandsOf(node).map((operand) => this.#value(operand));
    const operands =
      node.kind === "call" ? operandsOf(node).map((operand) => this.#latest.get(operand) ?? 0) : [];
    this.#spent += (weightOf(node) + (helperOf(node)?.[0] ?? 0)) * widthOf(node, this.#target);
    let value = typical;
    if (node.kind === "variable" || node.kind === "step") value = this.#values.get(node.variable) ?? typical;
    if (node.kind === "load" && node.array.kind === "storage" && node.array.place === "table")
      value = node.array.values?.[a] ?? typical;
    if (node.kind === "operation")
      value = isArithmetic(node.operator)
        ? applyOperator(node.operator, a, b)
        : node.operator === "?:"
          ? a
            ? b
            : c
          : a;
    if (node.kind === "call") {
      for (const [place, item] of node.callee.parameters
        .filter((item): item is Variable => !isArray(item))
        .entries())
        this.#values.set(item, operands[place] ?? 0);
      const body = this.time(node.callee.body);
      this.#spent += body + (body > INLINED ? CALL : -1);
      value = this.#result;
    }
    this.#latest.set(node, Math.max(low, Math.min(high, value)));
    return this.#latest.get(node) as number;
  }

  readonly #latest = new Map<Expression, number>();

  #loop(loop: Loop): number {
    const { counter } = shapeOf(loop);
    const start = this.time(loop.start);
    const [spent, most] = [this.#spent, loop.turns?.[1] ?? 0];
    let turns = Math.min(most, UNCOUNTED_TURNS * (this.#worst ? 2 : 1));
    const [left, bound] = operandsOf(loop.test);
    if (counter !== undefined) {
      const stride = Math.max(1, this.#value(counter.step[1]));
      const distance =
        sum(counter.distance.map(([sign, term]) => sign * this.#value(term))) + Number(counter.inclusive);
      turns = Math.min(most, Math.max(1, Math.ceil(distance / stride)));
      this.#values.set(
        counter.variable,
        (this.#values.get(counter.variable) ?? 0) + counter.step[0] * stride * (turns >> 1),
      );
      // A loop that may end early, such as a decoder's, mostly does.
      if (!counter.exact && !this.#worst) turns = Math.min(turns, Math.max(2, Math.sqrt(turns)));
    } else if (
      left?.kind === "variable" &&
      bound &&
      allNodes([bound]).every(({ kind }) => kind !== "call") &&
      loop.update.length > 0
    ) {
      const gap = Math.abs(this.#value(bound) - this.#value(left));
      const doubles = nodesIn(loop.update).some(
        (node) => node.kind === "operation" && /<<|>>/.test(node.operator),
      );
      turns = Math.max(1, doubles ? Math.log2(gap + 1) : Math.min(gap, 2 * turns));
    } else if (
      left?.kind === "variable" &&
      loop.test.kind === "operation" &&
      loop.test.operator === "<" &&
      bound?.kind === "constant"
    ) {
      turns = Math.max(turns, bound.value - (left.range?.[0] ?? 0));
    }
    this.#spent = spent;
    return (
      start + turns * (this.time([{ kind: "evaluate", value: loop.test }, ...loop.body, ...loop.update]) + 1)
    );
  }

  time(block: Block): number {
    const outer = this.#spent;
    let [total, share] = [0, 1];
    for (const item of block) {
      this.#spent = STATEMENTS[item.kind];
      const [value = 0] = item.kind === "loop" ? [] : expressionsOf(item).map((node) => this.#value(node));
      if (item.kind === "assign") this.#values.set(item.variable, value);
      if (item.kind === "return") this.#result = value;
      const arms = item.kind === "if" ? [this.time(item.yes), this.time(item.no)] : [0];
      const chance = item.kind === "if" ? chanceOf(item.test) : 0;
      const inner =
        item.kind === "loop"
          ? this.#loop(item)
          : this.#worst
            ? Math.max(...arms)
            : (arms[0] ?? 0) * chance + (arms[1] ?? 0) * (1 - chance);
      total += share * (this.#spent + inner);
      if (item.kind === "if" && !this.#worst && item.yes.at(-1)?.kind === "continue") share /= 2;
    }
    this.#spent = outer;
    return total;
  }
}

/** Bytes at -Os, fitted to builds of the compiled codecs. */
interface Fit {
  /** For the length, raised a little since a long function spills, and for each byte of the helpers. */
  readonly code: readonly [number, number];
  /** For each number that is live on the deepest path, and for the root of the length. */
  readonly stack: readonly [number, number];
}

/** What an 8-bit core takes to enter and leave one more exported function. */
const ENTRY_BYTES = 24;
const TIME_FIT = 0.75;
const SPILLING = 1.08;

/** By the core's column. */
const FITS: readonly Fit[] = [
  { code: [1.31, 1.2], stack: [0.7, 5.17] },
  { code: [1.27, 0.15], stack: [0.53, 4.65] },
  { code: [1.6, 0.11], stack: [0.4, 3.69] },
  { code: [1.3, 0.44], stack: [-0.14, 1.81] },
];

/** The most numbers that are in scope at once, on any path through a block and the functions that it calls. */
function depthOf(block: Block, stays: (routine: Routine) => boolean): number {
  let [declared, deepest] = [0, 0];
  for (const item of block) {
    const called = allNodes(expressionsOf(item)).flatMap((node) =>
      node.kind === "call"
        ? [depthOf(node.callee.body, stays) + (stays(node.callee) ? node.callee.parameters.length : 0)]
        : [],
    );
    if (item.kind === "assign" && item.declares) declared++;
    deepest = Math.max(deepest, declared + Math.max(depthOf(blocksOf(item).flat(), stays), ...called));
  }
  return deepest;
}

/** Of one entry, without its workspace and the parts that it calls. Its code and stack count the entries `beside` it. */
export function costOf(
  entry: Routine,
  target: Target,
  beside: readonly Routine[] = [],
): Omit<Estimate, "workspaceBytes"> {
  const routines = reachable([entry, ...beside]).filter(({ external }) => !external);
  const core = CORES[target.core];
  const called = routines.flatMap(({ body }) => callsIn(body)).map(({ callee }) => callee);
  const stays = (routine: Routine): boolean =>
    routine.entry !== undefined ||
    (called.indexOf(routine) !== called.lastIndexOf(routine) && lengthOf(routine, target) > INLINED);
  const helpers = new Set(routines.flatMap(({ body }) => nodesIn(body).map(helperOf)));
  const length = sum(routines.map((routine) => lengthOf(routine, target)));
  const code = [length ** SPILLING, sum([...helpers].map((helper) => helper?.[1] ?? 0))];
  const below = Math.max(0, ...beside.map(({ body }) => depthOf(body, stays)));
  const stack = [depthOf(entry.body, stays) + below, Math.sqrt(length)];
  const fit = FITS[core.column] as Fit;
  const priced = (amounts: readonly number[], prices: readonly number[]): number =>
    sum(amounts.map((amount, place) => amount * (prices[place] ?? 0)));
  const speed = (TIME_FIT * core.time) / (target.wordBits > 8 ? 1 : CORES.avr.time);
  return {
    codeBytes: Math.round(
      core.code * (priced(code, fit.code) + (target.wordBits > 8 ? 0 : ENTRY_BYTES * beside.length)),
    ),
    stackBytes: Math.round(core.stack * priced(stack, fit.stack)),
    instructions: speed * new Sampler(target, false).time(entry.body),
    worstInstructions: speed * new Sampler(target, true).time(entry.body),
  };
}
