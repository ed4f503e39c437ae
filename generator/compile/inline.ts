import { asFill } from "./bind/loops.ts";
import { effectsOfRoutine, isPure } from "./effects.ts";
import {
  type ArrayName,
  allNodes,
  allStatements,
  type Block,
  type Call,
  callsIn,
  copyOf,
  type Expression,
  isArray,
  isField,
  operandsOf,
  type Routine,
  reachable,
  restated,
  rewritten,
  type Statement,
  withOperands,
} from "./ir.ts";

function isLeaf({ kind }: Expression): boolean {
  return kind === "constant" || kind === "variable";
}

/** What a routine comes to, where it only names a value or hands its arguments on. */
function wrapped({ body, entry, external }: Routine): Expression | undefined {
  const [only] = body;
  if (entry || external || body.length > 1 || (only?.kind !== "return" && only?.kind !== "evaluate"))
    return undefined;
  const { value } = only;
  const chooses =
    value?.kind === "operation" &&
    (value.operator === "?:" || value.operator === "within") &&
    value.operands.every(isLeaf);
  return value && (chooses || isLeaf(value) || (value.kind === "call" && operandsOf(value).every(isLeaf)))
    ? value
    : undefined;
}

function inlined(call: Call): Expression {
  const { callee, args } = call;
  const inner = wrapped(callee);
  if (
    inner === undefined ||
    (callee.returns === "void") !== (inner.kind === "call" && inner.callee.returns === "void")
  )
    return call;
  const given = new Map<object, Expression | ArrayName>(
    callee.parameters.map((item, place) => [item, args[place] as Expression | ArrayName]),
  );
  const uses = allNodes([inner]).flatMap((node) => (node.kind === "variable" ? [node.variable] : []));
  const substituted = (node: Expression): Expression =>
    copyOf((node.kind === "variable" && (given.get(node.variable) as Expression)) || node);
  // The test of a choice is evaluated before its arms, which must not be among what it changes.
  const isFirst = (item: object): boolean =>
    inner.kind === "operation" &&
    uses[0] === item &&
    inner.operands[0]?.kind === "variable" &&
    allNodes(inner.operands.slice(1).map(substituted)).every(
      (node) => node.kind === "constant" || (node.kind === "variable" && !isField(node.variable)),
    );
  const movable = callee.parameters.every((item) => {
    const value = given.get(item) as Expression | ArrayName;
    return (
      isArray(value) ||
      isLeaf(value) ||
      ((isPure(value) || isFirst(item)) && uses.filter((used) => used === item).length < 2)
    );
  });
  if (!movable) return call;
  if (inner.kind === "operation") return withOperands(inner, substituted);
  if (inner.kind !== "call") return substituted(inner);
  return {
    ...inner,
    args: inner.args.map((item) =>
      isArray(item) ? ((given.get(item) as ArrayName) ?? item) : substituted(item),
    ),
  };
}

export function inlineWrappers(entries: readonly Routine[]): void {
  const visit = (value: Expression): Expression => {
    const made = withOperands(value, visit);
    return made.kind === "call" ? inlined(made) : made;
  };
  for (const routine of reachable(entries)) routine.body = rewritten(routine.body, visit);
}

/** The callee's body, with the arguments in place of its parameters. */
function bodyOf({ callee, args }: Call): Block {
  const given = new Map<object, Expression | ArrayName>(
    callee.parameters.map((item, place) => [item, args[place] as Expression | ArrayName]),
  );
  const array = (item: ArrayName): ArrayName => (given.get(item) as ArrayName) ?? item;
  const visit = (value: Expression): Expression => {
    if (value.kind === "variable") return copyOf((given.get(value.variable) as Expression) ?? value);
    const made = withOperands(value, visit);
    if (made.kind === "call")
      return { ...made, args: made.args.map((item) => (isArray(item) ? array(item) : item)) };
    return made.kind === "load" ? { ...made, array: array(made.array) } : made;
  };
  return restated(rewritten(callee.body, visit), (item) => [
    item.kind === "store" ? { ...item, array: array(item.array) } : item,
  ]);
}

/** An entry that only calls a kernel becomes that kernel, and a function of one plain statement becomes that statement. */
export function inlineBodies(entries: readonly Routine[]): void {
  const routines = reachable(entries);
  const called = routines.flatMap(({ body }) => callsIn(body)).map(({ callee }) => callee);
  const soleCall = (item: Statement): Call | undefined => {
    const call = item.kind === "evaluate" || item.kind === "return" ? item.value : undefined;
    if (
      call?.kind !== "call" ||
      call.callee.external ||
      called.indexOf(call.callee) !== called.lastIndexOf(call.callee)
    )
      return undefined;
    const { writes } = effectsOfRoutine(call.callee);
    const fixed = operandsOf(call).every(
      (value) => value.kind === "constant" || (value.kind === "variable" && !isField(value.variable)),
    );
    const whole = item.kind === "return" || call.callee.returns === "void";
    return fixed && whole && call.callee.parameters.every((own) => isArray(own) || !writes.has(own))
      ? call
      : undefined;
  };
  for (const routine of routines) {
    routine.body = restated(routine.body, (item) => {
      const call = soleCall(item);
      if (call === undefined) return [item];
      const [first, ...others] = call.callee.body;
      const plain = first?.kind === "loop" ? asFill(first) : first?.kind === "assign" && !call.callee.comment;
      if (plain && others.length === 0) return bodyOf(call);
      if (!routine.entry || routine.body.length > 1 || routine.body[0] !== item) return [item];
      routine.comment ??= call.callee.comment;
      return bodyOf(call);
    });
  }
}

export function dropUnusedResults(entries: readonly Routine[]): void {
  const routines = reachable(entries);
  const statements = routines.flatMap(({ body }) => allStatements(body));
  const discarded = new Set<Expression>(
    statements.flatMap((item) => (item.kind === "evaluate" ? [item.value] : [])),
  );
  const used = new Set(
    routines
      .flatMap(({ body }) => callsIn(body))
      .flatMap((call) => (discarded.has(call) ? [] : [call.callee])),
  );
  for (const routine of routines) {
    if (routine.entry || routine.external || routine.returns === "void" || used.has(routine)) continue;
    routine.returns = "void";
    routine.body = restated(routine.body, (item) =>
      item.kind === "return" && item.value
        ? [{ kind: "evaluate", value: item.value }, { kind: "return" }]
        : [item],
    );
  }
}
