import {
  type ArrayName,
  allNodes,
  allStatements,
  type Block,
  callsIn,
  type Expression,
  expressionsOf,
  isArray,
  isField,
  operandsOf,
  type Pointer,
  type Routine,
  reachable,
  type Storage,
  type Variable,
} from "./ir.ts";

export type Location = Variable | ArrayName;

export interface Effects {
  readonly reads: Set<Location>;
  readonly writes: Set<Location>;
}

/** Stand for what an external changes: in the workspace, and elsewhere. */
export const NESTED: Variable = { name: "nested", boolean: false, fresh: 0 };
const OUTSIDE: Variable = { name: "outside", boolean: false, fresh: 0 };

const known = new WeakMap<Block, Effects>();

export function inWorkspace(location: Location): boolean {
  return isArray(location)
    ? location.kind === "storage" && (location.place === "workspace" || location.place === "kept")
    : isField(location) && location !== OUTSIDE;
}

export function effectsOf(values: readonly Expression[]): Effects {
  const effects: Effects = { reads: new Set(), writes: new Set() };
  for (const node of allNodes(values)) {
    if (node.kind === "variable" || node.kind === "step") effects.reads.add(node.variable);
    if (node.kind === "step") effects.writes.add(node.variable);
    if (node.kind === "load") effects.reads.add(node.array);
    if (node.kind !== "call") continue;
    const inner = effectsOfRoutine(node.callee);
    for (const kind of ["reads", "writes"] as const) {
      for (const location of inner[kind]) {
        if (!isArray(location)) {
          if (isField(location)) effects[kind].add(location);
        } else if (location.kind === "storage") effects[kind].add(location);
        else effects[kind].add(node.args[node.callee.parameters.indexOf(location)] as ArrayName);
      }
    }
  }
  return effects;
}

export function effectsOfBlock(block: Block): Effects {
  let effects = known.get(block);
  if (effects === undefined) {
    const statements = allStatements(block);
    effects = effectsOf(statements.flatMap(expressionsOf));
    for (const statement of statements) {
      if (statement.kind === "assign") effects.writes.add(statement.variable);
      if (statement.kind === "store") effects.writes.add(statement.array);
    }
    known.set(block, effects);
  }
  return effects;
}

export function effectsOfRoutine({ external, parameters, body }: Routine): Effects {
  if (external === undefined) return effectsOfBlock(body);
  const written = parameters.filter((_, place) => external.writes.includes(place));
  return { reads: new Set(parameters), writes: new Set([...written, external.member ? NESTED : OUTSIDE]) };
}

export function isPure(value: Expression): boolean {
  return effectsOf([value]).writes.size === 0;
}

/** The arrays that each pointer may point to. */
export function pointerTargets(entries: readonly Routine[]): (array: ArrayName) => readonly Storage[] {
  const targets = new Map<Pointer, Set<Storage>>();
  const of = (array: ArrayName): readonly Storage[] =>
    array.kind === "storage" ? [array] : array.given ? [array.given] : [...(targets.get(array) ?? [])];
  for (const { callee, args } of reachable(entries)
    .toReversed()
    .flatMap(({ body }) => callsIn(body))) {
    for (const [place, item] of args.entries()) {
      const pointer = callee.parameters[place] as Pointer;
      if (isArray(item)) targets.set(pointer, new Set([...of(pointer), ...of(item)]));
    }
  }
  return of;
}

/** C evaluates operands in any order, so none may write what another uses. */
export function checkOrder(entries: readonly Routine[]): void {
  const targetsOf = pointerTargets(entries);
  const spread = (locations: Iterable<Location>): Location[] =>
    [...locations].flatMap((item): readonly Location[] => (isArray(item) ? targetsOf(item) : [item]));
  for (const { name, body } of reachable(entries)) {
    const statements = allStatements(body);
    const groups = [
      ...statements.map(expressionsOf),
      ...allNodes(statements.flatMap(expressionsOf))
        .filter((node) => node.kind !== "operation" || !["&&", "||", "?:"].includes(node.operator))
        .map(operandsOf),
    ];
    for (const group of groups.filter(({ length }) => length > 1)) {
      for (const operand of group) {
        const written = spread(effectsOf([operand]).writes);
        if (written.length === 0) continue;
        const { reads, writes } = effectsOf(group.filter((other) => other !== operand));
        const clash = spread([...reads, ...writes]).find((item) => written.includes(item));
        if (clash)
          throw new Error(
            `${name}: one operand writes ${clash.name} and another uses it. Split the statement.`,
          );
      }
    }
  }
}
