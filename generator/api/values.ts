// Lengths and verdicts, worked out now where they can be, and else by the emitted code.
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { call, compute, labelled, type Scalar, type Step } from "../compile/program.ts";
import type { Staircase } from "./lengths.kernel.ts";

export type Count = number | Step | Scalar;
export type Truth = boolean | Step;

export function plus(a: Count, b: Count): Count {
  if (typeof a === "number" && typeof b === "number") return a + b;
  if (typeof b === "number" && b < 0) return compute("-", a, -b);
  return a === 0 ? b : b === 0 ? a : compute("+", a, b);
}

export function bytesOf(bits: Count): Count {
  return typeof bits === "number" ? byteLength(bits) : call("byteLength", bits);
}

export function less(a: Count, b: Count): Truth {
  return typeof a === "number" && typeof b === "number" ? a < b : compute("<", a, b);
}

export function not(a: Truth): Truth {
  return typeof a === "boolean" ? !a : compute("!", a);
}

export function and(a: Truth, b: Truth): Truth {
  return typeof a === "boolean" ? a && b : typeof b === "boolean" ? b && a : compute("&&", a, b);
}

export function or(a: Truth, b: Truth): Truth {
  return typeof a === "boolean" ? a || b : typeof b === "boolean" ? b || a : compute("||", a, b);
}

export function either(test: Truth, yes: Count, no: Count): Count {
  return typeof test === "boolean" ? (test ? yes : no) : compute("?:", test, yes, no);
}

/** As the last step of an entry. */
export function result(value: Count | Truth): Step {
  return typeof value === "object" && "action" in value ? value : compute("?:", true, value, value);
}

/** The slope, as a fraction, that most neighbouring pairs share. */
function usualSlope(pairs: readonly (readonly [number, number])[]): [number, number] {
  const slopes = pairs
    .slice(1)
    .map(([x, y], index) => (y - (pairs[index]?.[1] ?? 0)) / (x - (pairs[index]?.[0] ?? 0)));
  const counts = new Map<number, number>();
  for (const slope of slopes) counts.set(slope, (counts.get(slope) ?? 0) + 1);
  const [[slope] = [0]] = [...counts].sort((a, b) => b[1] - a[1]);
  const divisor = [1, 2, 3, 4, 5, 6, 7, 8].find((each) => Number.isInteger(slope * each));
  return divisor === undefined || slope > 64 ? [0, 1] : [slope * divisor, divisor];
}

/** A function that is known at some lengths, as a line with steps. */
export function mapped(bits: Count, map: ReadonlyMap<number, number>): Count {
  if (typeof bits === "number") return map.get(bits) ?? bits;
  const pairs = [...map].sort(([a], [b]) => a - b);
  const [factor, divisor] = usualSlope(pairs);
  const rests = pairs.map(([x, y]) => [x, y - Math.floor((x * factor) / divisor)] as const);
  const stairs = rests.filter(([, rest], index) => rest !== rests[index - 1]?.[1]);
  const staircase: Staircase = {
    froms: Int32Array.from(stairs.slice(1), ([x]) => x),
    values: Int32Array.from(stairs, ([, rest]) => rest),
  };
  const scaled = factor === 0 ? 0 : factor === 1 ? bits : compute("*", bits, factor);
  const line = divisor === 1 ? scaled : compute("divide", scaled, divisor);
  if (stairs.length > 1) return plus(line, call("stairAt", staircase, bits));
  const rest = staircase.values[0] as number;
  if (rest === 0 || line === 0) return plus(line, rest);
  const size = Math.abs(rest);
  const overhead = labelled(
    size,
    `overhead_${size}`,
    "Bits of headers, checks and parity, whatever the payload's length.",
  );
  return compute(rest < 0 ? "-" : "+", line, overhead);
}

/** Whether a length of whole bytes is one of `lengths`. */
export function isAmong(bits: Step | Scalar, lengths: readonly number[]): Truth {
  const [least, most] = [lengths[0] as number, lengths.at(-1) as number];
  if (8 * (lengths.length - 1) < most - least) return call("isListed", Int32Array.from(lengths), bits);
  return least === most ? compute("==", bits, least) : and(not(less(bits, least)), not(less(most, bits)));
}
