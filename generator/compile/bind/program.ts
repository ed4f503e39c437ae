import { effectsOfRoutine, pointerTargets } from "../effects.ts";
import {
  constant,
  ELEMENT_RANGES,
  type Expression,
  isArray,
  type Pointer,
  type Routine,
  reachable,
  read,
  type Statement,
  type Storage,
  truthValue,
  type Variable,
} from "../ir.ts";
import { type CallerArray, type Entry, type IntegerArray, type Program, Scalar } from "../program.ts";
import { only, rangeOfValues } from "../range.ts";
import { Binder } from "./binder.ts";
import { copyLoop, fillLoop } from "./loops.ts";
import { type Bound, type BoundArray, lengthLabel, State } from "./state.ts";
import { bindSteps } from "./steps.ts";

export interface BoundProgram {
  readonly entries: readonly Routine[];
  readonly state: State;
  /** Routines whose bodies are written once all the state is known, with what each is to reset. */
  readonly resets: ReadonlyMap<Routine, readonly object[]>;
}

function storageOf({ name, type, length }: CallerArray, place: "caller" | "kept"): Storage {
  const most = length instanceof Scalar ? length.range[1] : (length ?? 2 ** 31);
  return { kind: "storage", name, type, place, length: most, shared: true, range: ELEMENT_RANGES[type] };
}

function bindKept(item: CallerArray): BoundArray {
  const length = typeof item.length === "number" ? constant(item.length, lengthLabel(item)) : undefined;
  return { kind: "array", array: storageOf(item, "kept"), length };
}

function bindParameters({ parameters }: Entry): Map<object, Bound> {
  const bound = new Map<object, Bound>();
  for (const item of parameters)
    if (item instanceof Scalar)
      bound.set(item, read({ name: item.name, boolean: false, given: item.range, type: item.type }));
  for (const item of parameters) {
    if (item instanceof Scalar) continue;
    const { name, type, length, written } = item;
    const given = storageOf(item, "caller");
    bound.set(item, {
      kind: "array",
      array: { kind: "pointer", name, type, given, written },
      length:
        typeof length === "number"
          ? constant(length, lengthLabel(item))
          : length && (bound.get(length) as Expression),
    });
  }
  return bound;
}

function bindEntry(entry: Entry, binder: Binder): Routine {
  const known = bindParameters(entry);
  const parameters = entry.parameters.map((item) => {
    const bound = known.get(item) as Bound;
    return bound.kind === "variable" ? bound.variable : ((bound as BoundArray).array as Pointer);
  });
  return { name: entry.name, comment: entry.comment, parameters, entry, ...bindSteps(entry, known, binder) };
}

function bindOnce(program: Program, state: State): BoundProgram {
  const binder = new Binder(state);
  for (const item of program.entries.flatMap(({ keeps = [] }) => keeps)) state.kept.set(item, bindKept(item));
  const entries = program.entries.map((entry) => bindEntry(entry, binder));
  const targetsOf = pointerTargets(entries);
  const handedOut = reachable(entries).flatMap(({ external, parameters }) =>
    external ? parameters.flatMap((item) => (isArray(item) ? targetsOf(item) : [])) : [],
  );
  const shared = (program.shared ?? []).map(
    (values) => state.array(values, { name: "shared" }).array as Storage,
  );
  for (const array of [...handedOut, ...shared]) array.shared = true;
  for (const [values, borrowed] of program.borrowed ?? [])
    Object.assign(state.array(values, borrowed).array, { shared: true, borrowed });
  for (const [owner, name] of program.watched ?? []) state.field(owner, name).watched = true;
  return { entries, state, resets: binder.resets };
}

function overlap(a: IntegerArray, b: IntegerArray): boolean {
  return (
    a !== b &&
    a.buffer === b.buffer &&
    a.byteOffset < b.byteOffset + b.byteLength &&
    b.byteOffset < a.byteOffset + a.byteLength
  );
}

/** The first pass finds which arrays are written. The others are tables in the second. */
export function bindProgram(program: Program): BoundProgram {
  const { entries, state } = bindOnce(program, new State(program.names));
  const writes = new Set(entries.flatMap((entry) => [...effectsOfRoutine(entry).writes]));
  const written = [...state.arrays].filter(([, array]) => array.shared || writes.has(array));
  for (const [values, { name }] of written)
    if ([...state.arrays.keys()].some((other) => overlap(values, other)))
      throw new Error(`${name} shares its memory with another array`);
  return bindOnce(program, new State(program.names, new Set(written.map(([values]) => values))));
}

function resetOf(item: Variable | Storage): Statement {
  if (!isArray(item))
    return {
      kind: "assign",
      variable: item,
      value: item.boolean ? truthValue(item.fresh === 1) : constant(item.fresh ?? 0),
    };
  const range = rangeOfValues(item.values ?? []);
  const [value, length] = [only(range), constant(item.length, lengthLabel(item))];
  if (value !== undefined) return fillLoop(item, constant(value), constant(0), length);
  const fresh: Storage = { ...item, name: `${item.name}Fresh`, place: "table", shared: false, range };
  return copyLoop(item, constant(0), fresh, constant(0), length);
}

export function writeResets({ state, resets }: BoundProgram): void {
  for (const [routine, only] of resets) {
    const chosen = only.length > 0 ? only : [...state.fields.keys(), ...state.arrays.keys()];
    const items = [...new Set(chosen.flatMap((item) => state.within(item)))];
    routine.body = items.filter((item) => !isArray(item) || item.place === "workspace").map(resetOf);
  }
}
