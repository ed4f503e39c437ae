import {
  type ArrayName,
  type Block,
  constant,
  copyOf,
  type Expression,
  type Loop,
  operation,
  read,
  type Statement,
  type Variable,
} from "../ir.ts";

/** The loops that stand for the methods of a typed array. Their operands must have no effects. */

function counted(from: Expression, to: Expression, body: (index: () => Expression) => Statement): Statement {
  const variable: Variable = { name: "i", boolean: false };
  return {
    kind: "loop",
    start: [{ kind: "assign", variable, value: copyOf(from), declares: true }],
    test: operation("<", read(variable), copyOf(to)),
    update: [{ kind: "assign", variable, value: operation("+", read(variable), constant(1)) }],
    body: [body(() => read(variable))],
  };
}

export function fillLoop(array: ArrayName, value: Expression, from: Expression, to: Expression): Statement {
  return counted(from, to, (index) => ({ kind: "store", array, index: index(), value, bulk: true }));
}

export interface Fill {
  readonly array: ArrayName;
  readonly value: Expression;
  readonly from: Expression;
  readonly to: Expression;
}

/** What a loop does, where `fillLoop` made it. */
export function asFill({ start, test, body }: Loop): Fill | undefined {
  const [[first], [store]] = [start, body];
  if (
    store?.kind !== "store" ||
    !store.bulk ||
    store.value.kind === "load" ||
    store.index.kind !== "variable"
  )
    return undefined;
  if (first?.kind !== "assign" || test.kind !== "operation") return undefined;
  return { array: store.array, value: store.value, from: first.value, to: test.operands[1] as Expression };
}

export function copyLoop(
  to: ArrayName,
  at: Expression,
  from: ArrayName,
  first: Expression,
  count: Expression,
  backward = false,
): Statement {
  return counted(constant(0), count, (index) => {
    const place = (start: Expression): Expression =>
      operation(
        "+",
        copyOf(start),
        backward ? operation("-", operation("-", copyOf(count), constant(1)), index()) : index(),
      );
    return {
      kind: "store",
      array: to,
      index: place(at),
      value: { kind: "load", array: from, index: place(first) },
      bulk: true,
    };
  });
}

/** The two stretches may overlap. */
export function moveLoops(array: ArrayName, at: Expression, first: Expression, end: Expression): Block {
  const count: Variable = { name: "moved", boolean: false };
  const loop = (backward: boolean): Block => [copyLoop(array, at, array, first, read(count), backward)];
  return [
    { kind: "assign", variable: count, value: operation("-", copyOf(end), copyOf(first)), declares: true },
    { kind: "if", test: operation("<=", copyOf(at), copyOf(first)), yes: loop(false), no: loop(true) },
  ];
}
