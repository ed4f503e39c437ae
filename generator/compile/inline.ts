import { isPure } from "./effects.ts";
import {
  type ArrayName,
  allNodes,
  type Call,
  copyOf,
  type Expression,
  isArray,
  isField,
  operandsOf,
  type Routine,
  reachable,
  rewritten,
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
  const chooses = value?.kind === "operation" && value.operator === "?:" && value.operands.every(isLeaf);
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
