// Specialising a kernel leaves locals that nobody would write by hand. These rules take them out.
import { effectsOfBlock } from "./effects.ts";
import {
  type Assignment,
  type Block,
  type Expression,
  isField,
  rewritten,
  type Statement,
  type Variable,
  withOperands,
} from "./ir.ts";

function mentions(statement: Statement, variable: Variable): boolean {
  const { reads, writes } = effectsOfBlock([statement]);
  return reads.has(variable) || writes.has(variable);
}

/** The rest of the block, where the local is another name for one of the same range. */
function withoutAlias({ variable, value }: Assignment, rest: Block): Block | undefined {
  if (value.kind !== "variable" || isField(value.variable) || value.variable.type !== undefined)
    return undefined;
  const source = value.variable;
  const { writes } = effectsOfBlock(rest);
  if (writes.has(variable) || writes.has(source) || `${variable.range}` !== `${source.range}`)
    return undefined;
  const renamed = (node: Expression): Expression =>
    node.kind === "variable" && node.variable === variable
      ? { ...node, variable: source }
      : withOperands(node, renamed);
  return rewritten(rest, renamed);
}

/** The rest of the block, where the local's first value is never read. */
function declaredLater({ variable, value }: Assignment, rest: Block): Block | undefined {
  const place = rest.findIndex((item) => mentions(item, variable));
  const next = rest[place];
  if (value.kind !== "constant" || next?.kind !== "assign" || next.variable !== variable) return undefined;
  return effectsOfBlock([next]).reads.has(variable)
    ? undefined
    : rest.with(place, { ...next, declares: true });
}

export function withoutSpareLocals(block: Block): Block {
  const made: Statement[] = [];
  for (let rest = block; rest.length > 0; ) {
    const [item, after] = [rest[0] as Statement, rest.slice(1)];
    const declares = item.kind === "assign" && item.declares && item.comment === undefined;
    const shorter = declares ? (withoutAlias(item, after) ?? declaredLater(item, after)) : undefined;
    rest = shorter ?? after;
    if (shorter !== undefined) continue;
    if (item.kind === "if")
      made.push({ ...item, yes: withoutSpareLocals(item.yes), no: withoutSpareLocals(item.no) });
    else if (item.kind === "loop") made.push({ ...item, body: withoutSpareLocals(item.body) });
    else made.push(item);
  }
  return made;
}
