import { analyse, stateOf } from "./analysis/analyse.ts";
import type { Known } from "./analysis/refine.ts";
import { constantValue } from "./bind/kernel.ts";
import { bindProgram, writeResets } from "./bind/program.ts";
import type { State } from "./bind/state.ts";
import { checkOrder, effectsOfBlock, inWorkspace, isPure, type Location, pointerTargets } from "./effects.ts";
import { dropUnusedResults, inlineBodies, inlineWrappers } from "./inline.ts";
import {
  type ArrayName,
  allStatements,
  type Block,
  callsIn,
  constant,
  type Expression,
  isArray,
  isField,
  type Pointer,
  type Routine,
  reachable,
  rewritten,
  type Storage,
  type Variable,
  withOperands,
} from "./ir.ts";
import { withoutSpareLocals } from "./locals.ts";
import type { Program } from "./program.ts";
import { only } from "./range.ts";
import { type Findings, Simplifier, usesOf, withoutLastReturn } from "./simplify.ts";

/** A program that is ready to print, with a range on every node. */
export interface Module {
  readonly program: Program;
  /** Each after those that it calls. */
  readonly routines: readonly Routine[];
  readonly entries: readonly Routine[];
  readonly state: readonly (Variable | Storage)[];
  readonly model: State;
}

/** A variable that has one value throughout goes by the name that it was given, or else by its own. */
function constantsOf(routines: readonly Routine[]): Map<Variable, Expression> {
  const sources = new Map<Variable, Expression>();
  for (const { body } of routines) {
    for (const item of allStatements(body))
      if (item.kind === "assign" && (item.value.kind === "constant" || isField(item.variable)))
        sources.set(item.variable, item.value);
    for (const { callee, args } of callsIn(body))
      for (const [place, item] of args.entries())
        if (!isArray(item)) sources.set(callee.parameters[place] as Variable, item);
  }
  const constants = new Map<Variable, Expression>();
  const resolve = (variable: Variable): Expression | undefined => {
    const [value, source] = [only(variable.range), sources.get(variable)];
    if (value === undefined || source === undefined) return undefined;
    const isParameter = routines.some(({ parameters }) => parameters.includes(variable));
    // The source may be a call that is never reached, with another value.
    if (constantValue(source) === value && (isParameter || (source.kind === "constant" && source.label)))
      return source;
    const passed = isParameter && source.kind === "variable" ? resolve(source.variable) : undefined;
    const owner = routines.find(
      ({ parameters, body }) => parameters.includes(variable) || effectsOfBlock(body).writes.has(variable),
    );
    const label = isField(variable) || !owner ? variable : { name: variable.name, owner: owner.name };
    return (
      passed ?? { ...constant(value, Math.abs(value) > 1 ? label : undefined), boolean: variable.boolean }
    );
  };
  for (const variable of sources.keys()) {
    const value = resolve(variable);
    if (value !== undefined) constants.set(variable, value);
  }
  return constants;
}

function findingsOf(entries: readonly Routine[], routines: readonly Routine[]): Findings {
  const targetsOf = pointerTargets(entries);
  const read = new Set(routines.flatMap(({ body }) => allStatements(body).flatMap(usesOf)));
  const passed = routines.flatMap(({ body }) => callsIn(body));
  // An argument keeps its variable only while the parameter stays, so each round frees one more level.
  const loaded = new Set([...read].flatMap((item) => (isArray(item) ? targetsOf(item) : [])));
  const isUsed = (item: Location): boolean =>
    isArray(item)
      ? targetsOf(item).some((array) => array.shared || loaded.has(array))
      : item.watched === true || read.has(item);
  const [constants, arrays, kept] = [
    constantsOf(routines),
    new Map<ArrayName, ArrayName>(),
    new Map<Routine, boolean[]>(),
  ];
  for (const routine of routines.filter(({ entry, external }) => !entry && !external)) {
    const { reads, writes } = effectsOfBlock(routine.body);
    const handed = new Set(callsIn(routine.body).flatMap(({ args }) => args));
    const stays = (item: Variable | Pointer, place: number): boolean => {
      if (!isArray(item)) {
        const effects = passed.some(
          ({ callee, args }) => callee === routine && !isPure(args[place] as Expression),
        );
        return effects || writes.has(item) || (reads.has(item) && !constants.has(item));
      }
      const [target, ...others] = targetsOf(item);
      if (target && inWorkspace(target) && others.length === 0) arrays.set(item, target);
      return !arrays.has(item) && (reads.has(item) || writes.has(item) || handed.has(item));
    };
    kept.set(routine, routine.parameters.map(stays));
  }
  return { constants, arrays, isUsed, kept };
}

function simplifyAll(entries: readonly Routine[]): boolean {
  const routines = reachable(entries);
  const findings = findingsOf(entries, routines);
  const simplifier = new Simplifier(findings);
  // Effects are found from callees as they stand, so none changes until all are rewritten.
  const bodies = routines.map(({ body }) => simplifier.block(withoutLastReturn(body)));
  for (const [place, routine] of routines.entries()) {
    routine.body = bodies[place] as Block;
    routine.parameters = routine.parameters.filter((_, index) => findings.kept.get(routine)?.[index] ?? true);
  }
  return simplifier.changed || [...findings.kept.values()].some((kept) => kept.includes(false));
}

/** Once every node has its range, `within` has done its work. */
function withoutPromises(value: Expression): Expression {
  if (value.kind !== "operation" || value.operator !== "within") return withOperands(value, withoutPromises);
  return { ...withoutPromises(value.operands[0] as Expression), range: value.range };
}

export function optimise(program: Program): Module {
  const bound = bindProgram(program);
  const { entries } = bound;
  const shared = (program.shared ?? []).map((values) => bound.state.arrays.get(values) as Storage);
  const watched = (program.watched ?? []).map(([owner, name]) => bound.state.field(owner, name));
  writeResets(bound);
  checkOrder(entries);
  const fields: Known = new Map();
  do {
    inlineWrappers(entries);
    inlineBodies(entries);
    dropUnusedResults(entries);
    analyse(entries, fields);
  } while (simplifyAll(entries));
  for (const routine of reachable(entries)) routine.body = withoutSpareLocals(routine.body);
  analyse(entries, fields);
  for (const routine of reachable(entries)) routine.body = rewritten(routine.body, withoutPromises);
  return {
    program,
    routines: reachable(entries),
    entries,
    state: [...new Set([...stateOf(entries), ...shared, ...watched])].filter(
      (item) => !isArray(item) || !item.borrowed,
    ),
    model: bound.state,
  };
}
