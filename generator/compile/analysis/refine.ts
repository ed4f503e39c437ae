import { isPure } from "../effects.ts";
import type { Assignment, Expression, Operation, Variable } from "../ir.ts";
import { holds, I32, join, meet, only, type Range } from "../range.ts";

/** The range of each variable at one point of a routine. Where no path leads, there is none. */
export type Known = Map<Variable, Range>;

export function merge(a: Known | undefined, b: Known | undefined): Known | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  for (const [variable, range] of b) a.set(variable, join(a.get(variable), range));
  return a;
}

const stops = new WeakMap<Variable, Set<number>>();

/** What a variable has been compared with: likely ends of its range. */
export function stopsOf(variable: Variable): Set<number> {
  const found = stops.get(variable) ?? new Set<number>();
  stops.set(variable, found);
  return found;
}

const MOST_STOPS = 12;

/** A limit that a variable is held to is a likely end too. */
export function noteLimits({ variable, value }: Assignment): void {
  if (value.kind !== "operation" || !["within", "min", "max"].includes(value.operator)) return;
  for (const { latest } of value.operands) {
    const limit = only(latest);
    if (limit !== undefined && stopsOf(variable).size < MOST_STOPS) stopsOf(variable).add(limit);
  }
}

/** Takes it that an expression, just evaluated, lay within `range`. False where it cannot have. */
export function refine(known: Known, value: Expression, range: Range): boolean {
  const latest = value.latest ?? I32;
  if (holds(range, latest)) return true;
  const narrowed = meet(latest, range);
  if (narrowed === undefined) return false;
  const [low, high] = narrowed;
  if (value.kind === "variable" || value.kind === "step") {
    const by = value.kind === "step" ? value.by : 0;
    const present = meet(known.get(value.variable) ?? I32, [low + by, high + by]);
    if (present !== undefined) known.set(value.variable, present);
    return present !== undefined;
  }
  if (value.kind !== "operation" || value.wraps) return true;
  const [a, b = a] = value.operands as [Expression, Expression?];
  const [x, y] = [a.latest ?? I32, b.latest ?? I32];
  const fixed = only(y) ?? -1;
  switch (value.operator) {
    case "+":
      return refine(known, a, [low - y[1], high - y[0]]) && refine(known, b, [low - x[1], high - x[0]]);
    case "-":
      return refine(known, a, [low + y[0], high + y[1]]) && refine(known, b, [x[0] - high, x[1] - low]);
    case "*":
      return fixed <= 0 || refine(known, a, [Math.ceil(low / fixed) + 0, Math.floor(high / fixed)]);
    case "<<":
      return !holds([0, 31], [fixed, fixed]) || refine(known, a, [low >> fixed, high >> fixed]);
    case ">>":
      return (
        !holds([0, 31], [fixed, fixed]) || refine(known, a, [low * 2 ** fixed, (high + 1) * 2 ** fixed - 1])
      );
    default:
      return true;
  }
}

const OPPOSITES: Readonly<Record<string, string>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "==": "!=",
  "!=": "==",
};

function bound(operator: string, own: Range, other: Range, mirrored: boolean): Range {
  const gap = operator.length === 1 ? 1 : 0;
  if (operator === "==") return other;
  if (operator === "!=")
    return [own[0] + Number(only(other) === own[0]), own[1] - Number(only(other) === own[1])];
  return operator.startsWith("<") !== mirrored ? [I32[0], other[1] - gap] : [other[0] + gap, I32[1]];
}

/** The range of each side of a comparison, just evaluated, given its outcome. */
export function sidesOf(test: Operation, outcome: boolean): [Expression, Range][] {
  const operator = outcome ? test.operator : (OPPOSITES[test.operator] as string);
  const [a, b] = test.operands as [Expression, Expression];
  const [x, y] = [a.latest ?? I32, b.latest ?? I32];
  const counter = a.kind === "operation" ? a.operands[0] : a;
  if (counter?.kind === "variable" && stopsOf(counter.variable).size < MOST_STOPS)
    stopsOf(counter.variable)
      .add(y[1] - 1)
      .add(y[1])
      .add(y[0] - 1);
  return [
    [a, bound(operator, x, y, false)],
    [b, bound(operator, y, x, true)],
  ];
}

/** Whether two expressions with no effects are written alike. */
export function alike(a: Expression, b: Expression): boolean {
  if (a.kind === "constant") return b.kind === "constant" && a.value === b.value;
  if (a.kind === "variable") return b.kind === "variable" && a.variable === b.variable;
  if (a.kind === "load") return b.kind === "load" && a.array === b.array && alike(a.index, b.index);
  if (a.kind !== "operation" || b.kind !== "operation" || a.operator !== b.operator) return false;
  return a.operands.every((operand, place) => alike(operand, b.operands[place] as Expression));
}

const purity = new WeakMap<Expression, boolean>();

export function hasNoEffect(value: Expression): boolean {
  if (!purity.has(value)) purity.set(value, isPure(value));
  return purity.get(value) as boolean;
}
