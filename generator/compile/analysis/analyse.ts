import { effectsOfRoutine, inWorkspace, NESTED } from "../effects.ts";
import {
  allStatements,
  ELEMENT_RANGES,
  isArray,
  nodesIn,
  type Routine,
  reachable,
  type Storage,
  type Variable,
} from "../ir.ts";
import { holds, I32, join, meet, type Range, rangeOfValues, widen } from "../range.ts";
import { RangeRun } from "./ranges.ts";
import { type Known, stopsOf } from "./refine.ts";

/** How often a range of the state may grow before it is widened. */
const EXACT_GROWTHS = 2;

/** The fields and arrays of the workspace that the entries use. */
export function stateOf(entries: readonly Routine[]): (Variable | Storage)[] {
  const used = entries.map(effectsOfRoutine).flatMap(({ reads, writes }) => [...writes, ...reads]);
  return [...new Set(used.filter((item) => inWorkspace(item) && item !== NESTED))] as (Variable | Storage)[];
}

function forget(routines: readonly Routine[], state: readonly (Variable | Storage)[]): void {
  for (const item of state) if (!isArray(item)) item.range = [item.fresh ?? 0, item.fresh ?? 0];
  for (const routine of routines) {
    routine.range = undefined;
    for (const item of routine.parameters) if (!isArray(item)) item.range = undefined;
    for (const statement of allStatements(routine.body)) {
      if (statement.kind === "loop") statement.turns = undefined;
      if (statement.kind === "assign" && statement.declares) statement.variable.range = undefined;
    }
    for (const node of nodesIn(routine.body)) {
      node.range = undefined;
      if (node.kind === "operation") node.wraps = false;
    }
  }
}

/**
 * Gives every node and variable its range. Entries may be called in any order, so they are run until the state's
 * ranges hold all that they leave. `fields` has those between calls, and serves the next analysis too.
 */
export function analyse(entries: readonly Routine[], fields: Known): void {
  const [routines, state] = [reachable(entries), stateOf(entries)];
  const fresh = new Map(
    state.map((item): [Variable | Storage, Range] => {
      if (!isArray(item)) return [item, [item.fresh ?? 0, item.fresh ?? 0]];
      return [item, item.shared ? ELEMENT_RANGES[item.type] : rangeOfValues(item.values ?? [])];
    }),
  );
  const rangeOf = (item: Variable | Storage): Range =>
    join(isArray(item) ? item.range : fields.get(item), fresh.get(item) as Range);
  const assume = (item: Variable | Storage, range: Range): void => {
    if (isArray(item)) item.range = range;
    else fields.set(item, range);
  };
  const growths = new Map<Variable | Storage, number>();
  for (let settled = false; !settled; ) {
    for (const item of state) assume(item, rangeOf(item));
    forget(routines, state);
    const run = new RangeRun();
    const left = new Map(fresh);
    for (const entry of entries) {
      const known = new Map(fields);
      for (const item of entry.parameters) if (!isArray(item)) known.set(item, item.given ?? I32);
      for (const [variable, range] of run.run(entry, known, new Map()).known ?? [])
        if (left.has(variable)) left.set(variable, join(left.get(variable), range));
    }
    for (const [array, range] of run.stored)
      if (left.has(array)) left.set(array, join(left.get(array), range));
    const grown = [...left].filter(([item, range]) => !holds(rangeOf(item), range));
    settled = grown.length === 0;
    for (const [item, range] of grown) {
      const [old, count] = [rangeOf(item), growths.get(item) ?? 0];
      growths.set(item, count + 1);
      const wide = widen(old, join(old, range), isArray(item) ? [] : stopsOf(item));
      assume(
        item,
        count < EXACT_GROWTHS
          ? join(old, range)
          : (meet(wide, isArray(item) ? ELEMENT_RANGES[item.type] : I32) as Range),
      );
    }
    // What was left under ranges that hold is a tighter truth.
    if (settled) for (const [item, range] of left) assume(item, range);
  }
}
