import { effectsOfBlock } from "../effects.ts";
import {
  type ArrayName,
  allStatements,
  type Block,
  constant,
  type Expression,
  isArray,
  type Pointer,
  type Routine,
  restated,
  rewritten,
  type Storage,
  type Variable,
  withOperands,
} from "../ir.ts";
import { holds, I32 } from "../range.ts";

/** Kernels pass an offset where C would pass a pointer. A loop that goes on from such an offset gets that pointer. */

export interface Row {
  readonly pointer: Pointer;
  readonly array: Storage;
  readonly offset: Variable;
}

export function withRows({ parameters, body }: Pick<Routine, "parameters" | "body">): {
  rows: Row[];
  body: Block;
} {
  const { writes } = effectsOfBlock(body);
  const offsets = parameters.filter((item) => !isArray(item) && !writes.has(item));
  const rows: Row[] = [];
  const place = (
    array: ArrayName,
    index: Expression,
    make: boolean,
  ): { array: ArrayName; index: Expression } => {
    const [first, rest] =
      index.kind === "operation" && index.operator === "+" && !index.wraps
        ? index.operands
        : [index, constant(0)];
    if (
      array.kind !== "storage" ||
      array.place !== "workspace" ||
      first?.kind !== "variable" ||
      rest === undefined
    )
      return { array, index };
    const offset = first.variable;
    const inside = [offset.range, rest.range].every((range) => holds([0, array.length], range ?? I32));
    let row = rows.find((item) => item.array === array && item.offset === offset);
    if (row === undefined && make && inside && first !== index && offsets.includes(offset)) {
      row = {
        pointer: { kind: "pointer", name: `${array.name}_${offset.name}`, type: array.type, given: array },
        array,
        offset,
      };
      rows.push(row);
    }
    return row && inside ? { array: row.pointer, index: rest } : { array, index };
  };
  const rewrite = (block: Block, make: boolean): Block => {
    const visit = (value: Expression): Expression => {
      const made = withOperands(value, visit);
      return made.kind === "load" ? { ...made, ...place(made.array, made.index, make) } : made;
    };
    return restated(rewritten(block, visit), (item) => [
      item.kind === "store" && !item.bulk ? { ...item, ...place(item.array, item.index, make) } : item,
    ]);
  };
  rewrite(
    allStatements(body).filter(({ kind }) => kind === "loop"),
    true,
  );
  return { rows, body: rewrite(body, false) };
}
