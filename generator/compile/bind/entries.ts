import { findKernel } from "../../plan/kernels/link.ts";
import { effectsOfRoutine } from "../effects.ts";
import {
  type ArrayName,
  type Block,
  constant,
  ELEMENT_RANGES,
  type Expression,
  isArray,
  isBoolean,
  operation,
  type Pointer,
  type Routine,
  read,
  type Statement,
  type Storage,
  truthValue,
  type Variable,
} from "../ir.ts";
import {
  type Argument,
  CallerArray,
  type Entry,
  type IntegerArray,
  type Program,
  Scalar,
  Step,
} from "../program.ts";
import { only, rangeOfValues } from "../range.ts";
import { Binder } from "./kernel.ts";
import { copyLoop, fillLoop } from "./loops.ts";
import { type Bound, type BoundArray, lengthLabel, State } from "./state.ts";

export interface BoundProgram {
  readonly entries: readonly Routine[];
  readonly state: State;
  /** Routines whose bodies are written once all the state is known, with what each is to reset. */
  readonly resets: ReadonlyMap<Routine, readonly object[]>;
}

function bindParameters({ parameters }: Entry): Map<object, Bound> {
  const bound = new Map<object, Bound>();
  for (const item of parameters)
    if (item instanceof Scalar)
      bound.set(item, read({ name: item.name, boolean: false, given: item.range, type: item.type }));
  for (const item of parameters) {
    if (item instanceof Scalar) continue;
    const { name, type, length, written } = item;
    const most = length instanceof Scalar ? length.range[1] : (length ?? 2 ** 31);
    const given: Storage = {
      kind: "storage",
      name,
      type,
      place: "caller",
      length: most,
      shared: true,
      range: ELEMENT_RANGES[type],
    };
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

function iteration(step: Expression, most: number, earlyStop: boolean): [Block, Expression] {
  const used: Variable = { name: "used", boolean: false };
  const decoded: Variable = { name: "decoded", boolean: true };
  const more = operation("<", read(used), constant(most, { name: "iterations" }));
  const block: Block = [
    { kind: "assign", variable: used, value: constant(0), declares: true },
    { kind: "assign", variable: decoded, value: truthValue(false), declares: true },
    {
      kind: "loop",
      start: [],
      test: earlyStop ? operation("&&", operation("!", read(decoded)), more) : more,
      update: [{ kind: "assign", variable: used, value: operation("+", read(used), constant(1)) }],
      body: [{ kind: "assign", variable: decoded, value: step }],
    },
  ];
  return [block, operation("?:", read(decoded), read(used), constant(-1))];
}

function bindEntry(entry: Entry, binder: Binder, resets: Map<Routine, readonly object[]>): Routine {
  const known = bindParameters(entry);
  const body: Statement[] = [];
  const argument = (item: Argument, plain: () => Bound): Bound => {
    if (item instanceof Step) return known.get(item) ?? bindStep(item);
    if (!(item instanceof Scalar || item instanceof CallerArray)) return plain();
    const bound = known.get(item);
    if (bound === undefined) throw new Error(`${item.name} is not a parameter of ${entry.name}`);
    return bound;
  };
  const bindStep = ({ action }: Step): Bound => {
    switch (action.kind) {
      case "hard":
        return {
          ...(known.get(action.bits) as BoundArray),
          hard: action.size,
          length: constant(action.count, { name: "llrLength" }),
        };
      case "call": {
        const kernel = findKernel(action.kernel);
        const given = action.args.map((item, place) => {
          const { name = "", type = "" } = kernel.members[place] ?? {};
          return argument(item, () => binder.state.bind(item, type, { name }, kernel));
        });
        return binder.call(kernel, given);
      }
      case "external": {
        const { external } = action;
        const args = action.args.map((item): Expression | ArrayName => {
          const bound = argument(item, () =>
            typeof item === "object"
              ? binder.state.array(item as IntegerArray, { name: "block" })
              : constant(Number(item)),
          );
          if (bound.kind !== "array") return bound as Expression;
          if (bound.array.kind === "storage") bound.array.shared = true;
          return bound.array;
        });
        const parameters = args.map((item): Variable | Pointer =>
          isArray(item)
            ? { kind: "pointer", name: item.name, type: item.type }
            : { name: "value", boolean: false, type: "int" },
        );
        const returns = external.result ? "number" : "void";
        return {
          kind: "call",
          callee: { name: external.name, parameters, body: [], returns, external },
          args,
        };
      }
      case "reset": {
        const callee: Routine = {
          name: "reset",
          comment: "The state that the kernels start from.",
          parameters: [],
          body: [],
          returns: "void",
        };
        const same = [...resets].find(
          ([, only]) =>
            only.length === action.only.length && only.every((item) => action.only.includes(item)),
        );
        if (same === undefined) resets.set(callee, action.only);
        return { kind: "call", callee: same?.[0] ?? callee, args: [] };
      }
      case "iterate": {
        const [block, result] = iteration(bindStep(action.step) as Expression, action.most, action.earlyStop);
        body.push(...block);
        return result;
      }
    }
  };
  let returns: Routine["returns"] = "void";
  for (const [place, step] of entry.steps.entries()) {
    const value = (known.get(step) ?? bindStep(step)) as Expression;
    if (value.kind === "call" && value.callee.returns === "void") body.push({ kind: "evaluate", value });
    else if (place === entry.steps.length - 1) {
      body.push({ kind: "return", value });
      returns = isBoolean(value) ? "boolean" : "number";
    } else {
      const variable: Variable = { name: "result", boolean: isBoolean(value) };
      body.push({ kind: "assign", variable, value, declares: true });
      known.set(step, read(variable));
    }
  }
  const parameters = entry.parameters.map((item) => {
    const bound = known.get(item) as Bound;
    return bound.kind === "variable" ? bound.variable : ((bound as BoundArray).array as Pointer);
  });
  return { name: entry.name, comment: entry.comment, parameters, body, returns, entry };
}

function bindOnce(program: Program, state: State): BoundProgram {
  const binder = new Binder(state);
  const resets = new Map<Routine, readonly object[]>();
  const entries = program.entries.map((entry) => bindEntry(entry, binder, resets));
  for (const values of program.shared ?? [])
    (state.array(values, { name: "shared" }).array as Storage).shared = true;
  return { entries, state, resets };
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
  const { entries, state } = bindOnce(program, new State());
  const writes = new Set(entries.flatMap((entry) => [...effectsOfRoutine(entry).writes]));
  const written = [...state.arrays].filter(([, array]) => array.shared || writes.has(array));
  for (const [values, { name }] of written)
    if ([...state.arrays.keys()].some((other) => overlap(values, other)))
      throw new Error(`${name} shares its memory with another array`);
  return bindOnce(program, new State(new Set(written.map(([values]) => values))));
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
