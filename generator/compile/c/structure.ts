import { alike } from "../analysis/refine.ts";
import { effectsOf, effectsOfBlock } from "../effects.ts";
import {
  allNodes,
  allStatements,
  type Block,
  constant,
  type Expression,
  isArray,
  isField,
  jumps,
  operation,
  type Routine,
  type Statement,
  truthValue,
  type Variable,
} from "../ir.ts";
import { negation, withoutContinue } from "../simplify.ts";

/** Puts a routine in the shape that MISRA asks for: one exit, parameters left alone, and `++` as a statement. */

function use(variable: Variable): Expression {
  return { kind: "variable", variable, range: variable.range };
}

function returns(statement: Statement): boolean {
  return allStatements([statement]).some(({ kind }) => kind === "return");
}

function alwaysLeaves(block: Block): boolean {
  const last = block.at(-1);
  if (last?.kind === "if") return alwaysLeaves(last.yes) && alwaysLeaves(last.no);
  return last?.kind === "return" || last?.kind === "break" || last?.kind === "continue";
}

/** Whether a loop's body has a single `return`, in no inner loop, and no `break`. */
function hasOneWayOut(body: Block): boolean {
  const statements = allStatements(body);
  return (
    !jumps(body, "break") &&
    statements.filter(({ kind }) => kind === "return").length === 1 &&
    !statements.some((item) => item.kind === "loop" && returns(item))
  );
}

function branch(test: Expression, yes: Block, no: Block, comment?: string): Block {
  if (yes.length > 0) return [{ kind: "if", test, yes, no, comment }];
  return no.length > 0 || effectsOf([test]).writes.size > 0
    ? [{ kind: "if", test: negation(test), yes: no, no: [], comment }]
    : [];
}

function withOneExit(routine: Routine, body: Block, type: string): Block {
  if (!body.some((item, place) => returns(item) && (item.kind !== "return" || place < body.length - 1)))
    return body;
  const result: Variable = {
    name: "answer",
    boolean: routine.returns === "boolean",
    range: routine.range,
    type,
  };
  const done: Variable = { name: "done", boolean: true, range: [0, 1] };
  // Each path gives its answer once, so the one that it starts as need not be given again.
  const usual = allStatements(body)
    .flatMap((item) => (item.kind === "return" && item.value?.kind === "constant" ? [item.value] : []))
    .at(-1);
  let flagged = false;
  const going = (): Expression => {
    flagged = true;
    return negation(use(done));
  };
  /** `followed` says whether anything would run after this block. */
  const convert = (block: Block, followed: boolean): Block => {
    const place = block.findIndex(returns);
    const [item, rest] = [block[place], block.slice(place + 1)];
    if (item === undefined) return block;
    const before = block.slice(0, place);
    if (item.kind === "return") {
      const given: Block =
        item.value && !(usual && alike(item.value, usual))
          ? [{ kind: "assign", variable: result, value: item.value, comment: item.comment }]
          : [];
      return [
        ...before,
        ...given,
        ...(followed ? [{ kind: "assign" as const, variable: done, value: truthValue(true) }] : []),
      ];
    }
    if (item.kind === "if" && [item.yes, item.no].some(alwaysLeaves)) {
      const [yes, no] = [item.yes, item.no].map((arm) =>
        convert(alwaysLeaves(arm) ? arm : [...arm, ...rest], followed),
      );
      return [...before, ...branch(item.test, yes as Block, no as Block, item.comment)];
    }
    const later = convert(rest, followed);
    const after = later.length > 0 ? branch(going(), later, []) : [];
    const more = followed || later.length > 0;
    if (item.kind === "if")
      return [
        ...before,
        ...branch(item.test, convert(item.yes, more), convert(item.no, more), item.comment),
        ...after,
      ];
    if (item.kind !== "loop") return block;
    if (!more && hasOneWayOut(item.body)) return [...before, { ...item, body: breaking(item.body) }];
    const test: Expression =
      item.test.kind === "constant" ? going() : { ...operation("&&", going(), item.test), range: [0, 1] };
    // The update runs once more, which must neither be seen nor overflow.
    const harmless = item.update.every(
      (step) =>
        step.kind === "assign" &&
        !isField(step.variable) &&
        effectsOf([step.value]).writes.size === 0 &&
        allNodes([step.value]).every((node) => node.kind !== "load" && node.kind !== "call"),
    );
    const update = harmless ? item.update : branch(going(), item.update, []);
    return [
      ...before,
      { ...item, test, update, body: convert(withoutContinue(item.body) ?? item.body, true) },
      ...after,
    ];
  };
  const breaking = (block: Block): Block =>
    block.flatMap((item): Block => {
      if (item.kind === "if") return [{ ...item, yes: breaking(item.yes), no: breaking(item.no) }];
      return item.kind === "return" ? [...convert([item], false), { kind: "break" }] : [item];
    });
  const converted = convert(body, false);
  const valued = routine.returns !== "void";
  return [
    ...(valued
      ? [{ kind: "assign" as const, variable: result, value: usual ?? constant(0), declares: true }]
      : []),
    ...(flagged
      ? [{ kind: "assign" as const, variable: done, value: truthValue(false), declares: true }]
      : []),
    ...converted,
    ...(valued ? [{ kind: "return" as const, value: use(result) }] : []),
  ];
}

/** Takes the steps that are always evaluated out of an expression. */
function withoutSteps(value: Expression, steps: Statement[]): Expression {
  if (value.kind === "step" && !isField(value.variable)) {
    const { variable, by, range } = value;
    const before: Expression = { kind: "variable", variable, range };
    steps.push({
      kind: "assign",
      variable,
      value: { ...operation(by > 0 ? "+" : "-", before, constant(1)), range: variable.range },
    });
    return before;
  }
  if (value.kind === "load") return { ...value, index: withoutSteps(value.index, steps) };
  if (value.kind === "call")
    return { ...value, args: value.args.map((item) => (isArray(item) ? item : withoutSteps(item, steps))) };
  if (value.kind !== "operation" || ["&&", "||", "?:"].includes(value.operator)) return value;
  return { ...value, operands: value.operands.map((operand) => withoutSteps(operand, steps)) };
}

function withStepsApart(block: Block): Block {
  return block.flatMap((item): Block => {
    const steps: Statement[] = [];
    if (item.kind === "loop") return [{ ...item, body: withStepsApart(item.body) }];
    if (item.kind === "store")
      return [
        { ...item, index: withoutSteps(item.index, steps), value: withoutSteps(item.value, steps) },
        ...steps,
      ];
    if (
      item.kind === "evaluate" ||
      (item.kind === "assign" && !effectsOf([item.value]).writes.has(item.variable))
    )
      return [{ ...item, value: withoutSteps(item.value, steps) }, ...steps];
    if (item.kind !== "if") return [item];
    const test = withoutSteps(item.test, steps);
    return [
      {
        ...item,
        test,
        yes: [...steps, ...withStepsApart(item.yes)],
        no: [...steps, ...withStepsApart(item.no)],
      },
    ];
  });
}

export function structured(
  routine: Routine,
  typeOf: (variable: Variable) => string,
  resultType: string,
): Pick<Routine, "parameters" | "body"> {
  const { writes } = effectsOfBlock(routine.body);
  const copies: Statement[] = [];
  const parameters = routine.parameters.map((item) => {
    if (isArray(item) || !writes.has(item)) return item;
    const given = { ...item, name: `${item.name}Given`, type: typeOf(item) };
    copies.push({ kind: "assign", variable: item, value: use(given), declares: true });
    return given;
  });
  return { parameters, body: [...copies, ...withOneExit(routine, withStepsApart(routine.body), resultType)] };
}
