import { FAILED } from "../../../src/core/status.kernel.ts";
import { findKernel } from "../../plan/kernels/link.ts";
import {
  type Block,
  constant,
  copyOf,
  type Expression,
  isBoolean,
  operation,
  type Routine,
  read,
  type Statement,
  truthValue,
  type Variable,
} from "../ir.ts";
import {
  type Argument,
  CallerArray,
  type Entry,
  type External,
  type IntegerArray,
  Scalar,
  Step,
} from "../program.ts";
import type { Linker } from "./kernel.ts";
import type { Bound, BoundArray, State } from "./state.ts";

export interface StepLinker extends Linker {
  external(external: External, given: readonly Bound[]): Expression;
  reset(only: readonly object[]): Expression;
}

/** A value of the model, as the argument in this place of a kernel or an external. */
export function bindArgument(state: State, callee: string | object, item: Argument, place: number): Bound {
  if (typeof item === "boolean") return truthValue(item);
  if (typeof callee !== "string")
    return typeof item === "object"
      ? state.array(item as IntegerArray, { name: "block" })
      : constant(Number(item));
  const kernel = findKernel(callee);
  const member = kernel.members[place];
  if (member === undefined) throw new Error(`${kernel.name} takes ${kernel.members.length} arguments`);
  return state.bind(
    item,
    member.type,
    { name: member.name, ...(typeof item === "number" && { owner: kernel.name }) },
    kernel,
  );
}

/** A large number goes by the name of the variable that it meets, and an arm of -1 is a failure. */
function withNamedLimit(operands: readonly Expression[]): Expression[] {
  const other = operands.find((operand) => operand.kind === "variable");
  const isStatus = operands.length === 3;
  return operands.map((operand) =>
    isStatus && operand.kind === "constant" && operand.value === FAILED
      ? constant(FAILED, { name: "FAILED" })
      : other && operand.kind === "constant" && operand.label === undefined && Math.abs(operand.value) >= 1000
        ? constant(operand.value, { name: `${other.variable.name}Limit` })
        : operand,
  );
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
  return [block, operation("?:", read(decoded), read(used), constant(FAILED, { name: "FAILED" }))];
}

/** The body of an entry. `known` has its parameters, and gains what its steps give. */
export function bindSteps(
  entry: Entry,
  known: Map<object, Bound>,
  linker: StepLinker,
): Pick<Routine, "body" | "returns"> {
  const body: Statement[] = [];
  const bindAll = (callee: string | object, args: readonly Argument[]): Bound[] =>
    args.map((item, place) => {
      if (item instanceof Step) return known.get(item) ?? bindStep(item);
      if (!(item instanceof Scalar || item instanceof CallerArray))
        return bindArgument(linker.state, callee, item, place);
      const bound = known.get(item) ?? linker.state.kept.get(item);
      if (bound === undefined) throw new Error(`${item.name} is not a parameter of ${entry.name}`);
      return bound;
    });
  const bindStep = ({ action }: Step): Bound => {
    switch (action.kind) {
      case "hard":
        return {
          ...(bindAll(action, [action.bits])[0] as BoundArray),
          hard: action.size,
          length: constant(action.count, { name: "llrLength" }),
        };
      case "call":
        return linker.call(findKernel(action.kernel), bindAll(action.kernel, action.args));
      case "external":
        return linker.external(action.external, bindAll(action.external, action.args));
      case "entry": {
        const callable = {
          kind: "function",
          name: action.entry.name,
          value: action.entry,
          boolean: false,
        } as const;
        return linker.invoke(callable, bindAll(action, action.args));
      }
      case "compute":
        return operation(
          action.operator,
          ...withNamedLimit(bindAll(action, action.args).map((operand) => copyOf(operand as Expression))),
        );
      case "constant":
        return constant(action.value, action.label);
      case "reset":
        return linker.reset(action.only);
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
      const variable: Variable = { name: step.name, boolean: isBoolean(value) };
      body.push({ kind: "assign", variable, value, declares: true });
      known.set(step, read(variable));
    }
  }
  return { body, returns };
}
