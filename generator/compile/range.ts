import { clz, ctz, popcnt, rotl } from "../../src/math/fixed/intrinsics.ts";

/** Every value that something may take lies from the first to the second. */
export type Range = readonly [low: number, high: number];

export const I32: Range = [-(2 ** 31), 2 ** 31 - 1];
export const TRUTH: Range = [0, 1];

export function join(a: Range | undefined, b: Range): Range {
  if (a === undefined || holds(b, a)) return b;
  return holds(a, b) ? a : [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
}

export function meet(a: Range, b: Range): Range | undefined {
  if (holds(b, a)) return a;
  const [low, high] = [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  return low <= high ? [low, high] : undefined;
}

export function holds(outer: Range, inner: Range): boolean {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

export function only(range: Range | undefined): number | undefined {
  return range !== undefined && range[0] === range[1] ? range[0] : undefined;
}

export function rangeOfValues(values: ArrayLike<number>, from = 0, to: number = values.length - 1): Range {
  let [low, high] = [values[from] ?? 0, values[from] ?? 0];
  for (let index = from; index <= to; index++) {
    low = Math.min(low, values[index] as number);
    high = Math.max(high, values[index] as number);
  }
  return [low, high];
}

const TYPE_LIMITS: readonly number[] = [-(2 ** 15), -128, 0, 127, 255, 2 ** 15 - 1, 2 ** 16 - 1];

/** Moves each end that has grown out to the next of `stops`, or to the limit of a type, so that growth ends. */
export function widen(old: Range, grown: Range, stops: Iterable<number> = []): Range {
  const all = [...TYPE_LIMITS, ...stops];
  return [
    grown[0] < old[0] ? Math.max(I32[0], ...all.filter((stop) => stop <= grown[0])) : old[0],
    grown[1] > old[1] ? Math.min(I32[1], ...all.filter((stop) => stop >= grown[1])) : old[1],
  ];
}

function corners(a: Range, b: Range, apply: (x: number, y: number) => number): Range {
  const [p, q, r, s] = [apply(a[0], b[0]), apply(a[0], b[1]), apply(a[1], b[0]), apply(a[1], b[1])];
  return [Math.min(p, q, r, s) + 0, Math.max(p, q, r, s) + 0];
}

/** All that has no more bits than the two. */
function sameBits(a: Range, b: Range): Range {
  const size = 2 ** (32 - clz(Math.max(a[1], b[1], ~a[0], ~b[0], 0)));
  return [a[0] < 0 || b[0] < 0 ? -size : 0, size - 1];
}

function places(count: Range): Range {
  return holds([0, 31], count) ? count : [0, 31];
}

function size([low, high]: Range): number {
  return Math.max(-low, high);
}

function truth(always: boolean, never: boolean): Range {
  return always ? [1, 1] : never ? [0, 0] : TRUTH;
}

interface Rule {
  /** On numbers. It may pass 32 bits. */
  readonly value: (a: number, b: number) => number;
  readonly range: (a: Range, b: Range) => Range;
}

function monotone(value: Rule["value"]): Rule {
  return { value, range: (a, b) => corners(a, b, value) };
}

function comparison(value: (a: number, b: number) => boolean): Rule {
  return monotone((a, b) => Number(value(a, b)));
}

function shift(value: Rule["value"]): Rule {
  return { value: (a, b) => value(a, b & 31), range: (a, b) => corners(a, places(b), value) };
}

const RULES = {
  "+": monotone((a, b) => a + b),
  "-": monotone((a, b) => a - b),
  "*": { value: Math.imul, range: (a, b) => corners(a, b, (x, y) => x * y) },
  divide: {
    value: (a, b) => (a / b) | 0,
    range: (a, b) =>
      b[0] >= 0
        ? corners(a, [Math.max(1, b[0]), Math.max(1, b[1])], (x, y) => Math.trunc(x / y))
        : [-size(a), size(a)],
  },
  "%": {
    value: (a, b) => (a % b) | 0,
    range: (a, b) => {
      const most = Math.max(0, size(b) - 1);
      return [Math.max(Math.min(a[0], 0), 0 - most), Math.min(Math.max(a[1], 0), most)];
    },
  },
  "<<": shift((a, b) => a * 2 ** b),
  ">>": shift((a, b) => a >> b),
  ">>>": {
    value: (a, b) => (a >>> b) | 0,
    range: (a, b) =>
      a[0] >= 0 ? corners(a, places(b), (x, y) => x >> y) : places(b)[0] > 0 ? [0, -1 >>> b[0]] : I32,
  },
  "&": {
    value: (a, b) => a & b,
    range: (a, b) =>
      a[0] < 0 && b[0] < 0
        ? sameBits(a, b)
        : [0, Math.min(a[0] < 0 ? I32[1] : a[1], b[0] < 0 ? I32[1] : b[1])],
  },
  "|": {
    value: (a, b) => a | b,
    range: (a, b) =>
      a[0] < 0 || b[0] < 0
        ? sameBits(a, b)
        : [Math.max(a[0], b[0]), Math.min(a[1] + b[1], sameBits(a, b)[1])],
  },
  "^": { value: (a, b) => a ^ b, range: sameBits },
  "~": monotone((a) => ~a),
  negate: monotone((a) => 0 - a),
  min: monotone(Math.min),
  max: monotone(Math.max),
  abs: { value: Math.abs, range: (a) => [Math.max(0, a[0], -a[1]), size(a)] },
  clz: { value: clz, range: (a) => (a[0] < 0 ? [0, 32] : [clz(a[1]), clz(a[0])]) },
  ctz: { value: ctz, range: (a) => [0, a[0] > 0 ? 31 - clz(a[1]) : 32] },
  popcnt: { value: popcnt, range: (a) => [0, a[0] < 0 ? 32 : 32 - clz(a[1])] },
  rotl: { value: rotl, range: () => I32 },
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
  "==": { value: (a, b) => Number(a === b), range: (a, b) => truth(false, meet(a, b) === undefined) },
  "!=": { value: (a, b) => Number(a !== b), range: (a, b) => truth(meet(a, b) === undefined, false) },
  "!": { value: (a) => Number(a === 0), range: (a) => truth(false, !holds(a, [0, 0])) },
} as const satisfies Record<string, Rule>;

/** An operator that evaluates all its operands. */
export type Arithmetic = keyof typeof RULES;

export function isArithmetic(operator: string): operator is Arithmetic {
  return Object.hasOwn(RULES, operator);
}

export function applyOperator(operator: Arithmetic, a: number, b: number): number {
  return RULES[operator].value(a, b) | 0;
}

/** The range of the exact result, which may pass 32 bits. */
export function rangeOfOperator(operator: Arithmetic, a: Range, b: Range): Range {
  const rule: Rule = RULES[operator];
  if (a[0] !== a[1] || b[0] !== b[1] || operator === "*") return rule.range(a, b);
  const value = rule.value(a[0], b[0]);
  return [value, value];
}
