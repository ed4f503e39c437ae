import { effectsOf, effectsOfBlock } from "../effects.ts";
import {
  type Assignment,
  allStatements,
  type Block,
  type Expression,
  isField,
  jumps,
  type Loop,
  nodesIn,
  type Variable,
} from "../ir.ts";
import { I32, type Range } from "../range.ts";
import { alike } from "./refine.ts";

/** What can be told of a loop from how it is written: what counts its turns, and what it only adds to. */

export type Signed = readonly [sign: number, term: Expression];

/** A sum as its terms, with those that cancel left out. */
export function termsOf(signed: readonly Signed[]): Signed[] {
  const terms: Signed[] = [];
  const add = ([sign, term]: Signed): void => {
    if (term.kind === "operation" && !term.modular && (term.operator === "+" || term.operator === "-")) {
      add([sign, term.operands[0] as Expression]);
      add([term.operator === "+" ? sign : -sign, term.operands[1] as Expression]);
      return;
    }
    const opposite = terms.findIndex(([other, item]) => other === -sign && alike(item, term));
    if (opposite >= 0) terms.splice(opposite, 1);
    else terms.push([sign, term]);
  };
  for (const item of signed) add(item);
  return terms;
}

/** For `variable += amount` or `variable -= amount`. */
export function additionOf({ variable, value, declares }: Assignment): Signed | undefined {
  if (declares || value.kind !== "operation" || (value.operator !== "+" && value.operator !== "-"))
    return undefined;
  const [own, amount] = value.operands as [Expression, Expression];
  return own.kind === "variable" && own.variable === variable
    ? [value.operator === "+" ? 1 : -1, amount]
    : undefined;
}

export interface Counter {
  readonly variable: Variable;
  readonly step: Signed;
  /** How far it has to go, from its start. */
  readonly distance: readonly Signed[];
  readonly inclusive: boolean;
  /** Whether nothing else ends the loop, and the bound stays put. */
  readonly exact: boolean;
}

interface Addition {
  readonly amount: Signed;
  /** The inner loops that it stands in. */
  readonly loops: readonly Loop[];
}

export interface Shape {
  readonly counter: Counter | undefined;
  readonly sums: ReadonlyMap<Variable, readonly Addition[]>;
  readonly innermost: boolean;
}

function conjuncts(test: Expression): Expression[] {
  return test.kind === "operation" && test.operator === "&&" ? test.operands.flatMap(conjuncts) : [test];
}

function counterOf(loop: Loop): Counter | undefined {
  const { start, test, update, body } = loop;
  const changed = new Set([body, update].flatMap((block) => [...effectsOfBlock(block).writes]));
  const stays = (value: Expression): boolean =>
    [...effectsOf([value]).reads].every((item) =>
      "kind" in item ? item.kind === "storage" && item.place === "table" : !changed.has(item),
    );
  if (loop.testsLast || effectsOf([test]).writes.size > 0) return undefined;
  for (const part of conjuncts(test)) {
    if (part.kind !== "operation" || !/^[<>]=?$/.test(part.operator)) continue;
    const [left, bound] = part.operands as [Expression, Expression];
    if (left.kind !== "variable" || isField(left.variable) || effectsOfBlock(body).writes.has(left.variable))
      continue;
    const own = update.filter(
      (item): item is Assignment => item.kind === "assign" && item.variable === left.variable,
    );
    const step = own.length === 1 ? additionOf(own[0] as Assignment) : undefined;
    if (
      step === undefined ||
      step[0] !== (part.operator.startsWith("<") ? 1 : -1) ||
      !stays(bound) ||
      !stays(step[1])
    )
      continue;
    const first = start.findLast(
      (item): item is Assignment => item.kind === "assign" && item.variable === left.variable,
    );
    const from =
      first &&
      start.every((item) => item.kind === "assign" && item.declares) &&
      stays(first.value) &&
      effectsOf([first.value]).writes.size === 0
        ? first.value
        : left;
    return {
      variable: left.variable,
      step,
      distance: termsOf([
        [step[0], bound],
        [-step[0], from],
      ]),
      inclusive: part.operator.length === 2,
      exact:
        part === test && !jumps(body, "break") && !allStatements(body).some(({ kind }) => kind === "return"),
    };
  }
  return undefined;
}

function sumsOf(loop: Loop): Map<Variable, Addition[]> {
  const sums = new Map<Variable, Addition[]>();
  const others = new Set<Variable>(
    nodesIn([loop]).flatMap((node) => (node.kind === "step" ? [node.variable] : [])),
  );
  const visit = (block: Block, loops: readonly Loop[]): void => {
    for (const item of block) {
      if (item.kind === "if") visit([...item.yes, ...item.no], loops);
      if (item.kind === "loop") {
        visit(item.start, loops);
        visit([...item.body, ...item.update], [...loops, item]);
      }
      if (item.kind !== "assign") continue;
      const amount = isField(item.variable) ? undefined : additionOf(item);
      if (amount === undefined) others.add(item.variable);
      else sums.set(item.variable, [...(sums.get(item.variable) ?? []), { amount, loops }]);
    }
  };
  visit([...loop.body, ...loop.update], []);
  for (const variable of others) sums.delete(variable);
  return sums;
}

const shapes = new WeakMap<Loop, Shape>();

export function shapeOf(loop: Loop): Shape {
  const shape = shapes.get(loop) ?? {
    counter: counterOf(loop),
    sums: sumsOf(loop),
    innermost: allStatements(loop.body).every(({ kind }) => kind !== "loop"),
  };
  shapes.set(loop, shape);
  return shape;
}

export const ANY_TURNS: Range = [0, Number.POSITIVE_INFINITY];

export function turnsOf(
  { distance, step, inclusive, exact }: Counter,
  rangeOf: (value: Expression) => Range,
): Range {
  const stride = rangeOf(step[1]);
  if (stride[0] < 1) return ANY_TURNS;
  const end = (side: 0 | 1): number =>
    distance.reduce(
      (sum, [sign, term]) => sum + sign * rangeOf(term)[sign > 0 ? side : side === 0 ? 1 : 0],
      Number(inclusive),
    );
  return [exact ? Math.max(0, Math.ceil(end(0) / stride[1])) : 0, Math.max(0, Math.ceil(end(1) / stride[0]))];
}

/** What a sum may be after some turns, by the amounts that have been seen so far. */
export function sumAfter(first: Range, turns: number, additions: readonly Addition[]): Range {
  let [low, high] = first;
  for (const {
    amount: [sign, term],
    loops,
  } of additions) {
    const times = loops.reduce((product, loop) => product * Math.min(2 ** 32, loop.turns?.[1] ?? 0), turns);
    const [a, b] = term.range ?? [0, 0];
    low += times * Math.min(0, sign * a, sign * b);
    high += times * Math.max(0, sign * a, sign * b);
  }
  return [Math.max(I32[0], low), Math.min(I32[1], high)];
}
