import { shapeOf } from "./analysis/counting.ts";
import { effectsOf, isPure, type Location } from "./effects.ts";
import {
  type ArrayName,
  allNodes,
  type Block,
  constant,
  copyOf,
  type Expression,
  expressionsOf,
  isArray,
  isBoolean,
  jumps,
  type Label,
  type Loop,
  type Operation,
  type Operator,
  operation,
  type Routine,
  type Statement,
  type Storage,
  truthValue,
  type Variable,
} from "./ir.ts";
import { applyOperator, holds, I32, isArithmetic, only } from "./range.ts";

/** What is known of the whole program. */
export interface Findings {
  /** Variables that are one constant throughout, and pointers that point to one array. */
  readonly constants: ReadonlyMap<Variable, Expression>;
  readonly arrays: ReadonlyMap<ArrayName, ArrayName>;
  readonly isUsed: (location: Location) => boolean;
  /** Whether each parameter stays. */
  readonly kept: ReadonlyMap<Routine, readonly boolean[]>;
}

const RIGHT_IDENTITIES: Partial<Record<Operator, number>> = {
  "+": 0,
  "-": 0,
  "|": 0,
  "^": 0,
  "<<": 0,
  ">>": 0,
  ">>>": 0,
  "*": 1,
  divide: 1,
  "&": -1,
  rotl: 0,
};
const COMMUTING: readonly Operator[] = ["+", "|", "^", "*", "&"];
const OPPOSITES: Partial<Record<Operator, Operator>> = {
  "<": ">=",
  "<=": ">",
  ">": "<=",
  ">=": "<",
  "==": "!=",
  "!=": "==",
};

export function negation(test: Expression): Expression {
  const opposite = test.kind === "operation" && OPPOSITES[test.operator];
  if (test.kind === "operation" && (test.operator === "&&" || test.operator === "||"))
    return {
      ...operation(test.operator === "&&" ? "||" : "&&", ...test.operands.map(negation)),
      range: [0, 1],
    };
  if (opposite) return { ...test, operator: opposite, range: [0, 1] };
  return test.kind === "operation" && test.operator === "!"
    ? (test.operands[0] as Expression)
    : { ...operation("!", test), range: [0, 1] };
}

function fixed(value: Expression | undefined): number | undefined {
  return value !== undefined && only(value.range) !== undefined && isPure(value)
    ? only(value.range)
    : undefined;
}

/** For a table that holds the low bits of each index: their mask. */
function indexMask(array: ArrayName): number | undefined {
  if (array.kind !== "storage" || array.place !== "table") return undefined;
  const mask = 2 ** (32 - Math.clz32(array.range[1])) - 1;
  return (array.values as Int32Array).every((value, index) => value === (index & mask)) ? mask : undefined;
}

/** A function need not say that it returns at its end. */
export function withoutLastReturn(block: Block): Block {
  const last = block.at(-1);
  if (last?.kind === "return" && last.value === undefined) return block.slice(0, -1);
  return last?.kind === "if"
    ? block.with(-1, { ...last, yes: withoutLastReturn(last.yes), no: withoutLastReturn(last.no) })
    : block;
}

function labelOf({ name, owner, comment }: Label): Label {
  return { name, comment, ...(owner !== undefined && { owner }) };
}

function declaredIn(block: Block, variable: Variable): boolean {
  return block.some((item) => item.kind === "assign" && item.declares && item.variable === variable);
}

function isLiteral(value: Expression): boolean {
  return value.kind === "constant" && value.label === undefined;
}

/** The operand that an operation comes to, where the other makes no difference. */
function survivor({ operator, operands }: Operation): Expression | undefined {
  const [a, b] = operands as [Expression, Expression | undefined];
  if (operator === "within" || b === undefined) return undefined;
  if (operator === "&&" || operator === "||") {
    const neutral = operator === "&&" ? 1 : 0;
    return fixed(a) === neutral ? b : b.range === undefined || fixed(b) === neutral ? a : undefined;
  }
  if (fixed(b) !== undefined && fixed(b) === RIGHT_IDENTITIES[operator]) return a;
  if (COMMUTING.includes(operator) && fixed(a) === RIGHT_IDENTITIES[operator]) return b;
  const [x, y] = [a.range ?? I32, b.range ?? I32];
  const mask = fixed(b) ?? -1;
  if (operator === "&" && (mask & (mask + 1)) === 0 && holds([0, mask], x)) return a;
  if (operator === "%" && holds([0, mask - 1], x)) return a;
  if ((operator !== "min" && operator !== "max") || !isPure(a) || !isPure(b)) return undefined;
  if (x[1] <= y[0]) return operator === "min" ? a : b;
  return y[1] <= x[0] ? (operator === "min" ? b : a) : undefined;
}

/** Rewrites routines by their ranges. A named constant stays a name. */
export class Simplifier {
  readonly #findings: Findings;
  changed: boolean = false;

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  #to<T>(replacement: T): T {
    this.changed = true;
    return replacement;
  }

  #array(array: ArrayName): ArrayName {
    return this.#findings.arrays.get(array) ?? array;
  }

  #folded(value: Expression): Expression | undefined {
    const known = value.kind === "constant" ? undefined : fixed(value);
    if (known === undefined) return undefined;
    if (isBoolean(value)) return truthValue(known !== 0);
    if (value.kind === "load" && Math.abs(known) > 1) {
      const [array, index] = [this.#array(value.array), only(value.index.range)];
      return constant(known, {
        ...labelOf(array),
        name: index === undefined || (array as Storage).length === 1 ? array.name : `${array.name}_${index}`,
      });
    }
    if (value.kind === "call" && Math.abs(known) > 1) return constant(known, value.callee);
    const nodes = allNodes([value]);
    const counts = value.kind === "operation" && ["clz", "ctz", "popcnt"].includes(value.operator);
    const plain = counts || nodes.every((node) => node.kind === "operation" || isLiteral(node));
    return plain || Math.abs(known) <= 1
      ? { ...constant(known), hex: nodes.some((node) => node.kind === "constant" && node.hex) }
      : undefined;
  }

  #operation(value: Operation): Expression {
    const [test, yes, no] = value.operands as [Expression, Expression, Expression];
    if (value.operator === "?:" && (yes.range === undefined || no.range === undefined)) {
      const taken = this.#expression(yes.range ? yes : no);
      if (isPure(test)) return this.#to(taken);
      return { ...value, operands: [this.#expression(test), taken, copyOf(taken)] };
    }
    const kept = value.operator === "abs" && (test.range ?? I32)[0] >= 0 ? test : survivor(value);
    if (kept !== undefined) return this.#to(this.#expression(kept));
    if (value.operator === "within") {
      const limits = [constant((yes.range ?? I32)[0]), constant((no.range ?? I32)[1])];
      const made = { ...value, operands: [this.#expression(test), ...limits] };
      return isLiteral(yes) && isLiteral(no) ? made : this.#to(made);
    }
    const operands = value.operands.map((operand) => this.#expression(operand));
    const [a, b] = operands as [Expression, Expression | undefined];
    if (value.operator === "!" && a.kind === "operation" && isBoolean(a) && a.operator !== "?:")
      return this.#to(negation(a));
    if (isArithmetic(value.operator) && !isBoolean(value) && operands.every(isLiteral))
      return this.#to(constant(applyOperator(value.operator, fixed(a) ?? 0, fixed(b) ?? 0)));
    if (
      (value.operator === "+" || value.operator === "-") &&
      b?.kind === "constant" &&
      isLiteral(b) &&
      b.value < 0 &&
      b.value > I32[0]
    )
      return { ...value, operator: value.operator === "+" ? "-" : "+", operands: [a, constant(-b.value)] };
    return { ...value, operands };
  }

  #expression(value: Expression): Expression {
    const named = value.kind === "variable" && this.#findings.constants.get(value.variable);
    const folded = this.#folded(value) ?? (named ? copyOf(named) : undefined);
    if (folded !== undefined) return this.#to(folded);
    if (value.kind === "operation") return this.#operation(value);
    const mask = value.kind === "load" ? indexMask(value.array) : undefined;
    if (value.kind === "load" && mask !== undefined)
      return this.#to(operation("&", this.#expression(value.index), constant(mask)));
    if (value.kind === "load")
      return { ...value, array: this.#array(value.array), index: this.#expression(value.index) };
    if (value.kind !== "call") return value;
    const kept = this.#findings.kept.get(value.callee);
    const args = value.args.filter((_, place) => kept?.[place] ?? true);
    return {
      ...value,
      args: args.map((item) => (isArray(item) ? this.#array(item) : this.#expression(item))),
    };
  }

  #effectOf(value: Expression): Block {
    if (isPure(value)) return [];
    if (value.kind === "operation" && isArithmetic(value.operator))
      return this.#to(value.operands.flatMap((operand) => this.#effectOf(operand)));
    if (value.kind !== "step") return [{ kind: "evaluate", value: this.#expression(value) }];
    const { variable, by } = value;
    return [
      {
        kind: "assign",
        variable,
        value: operation(by > 0 ? "+" : "-", { kind: "variable", variable }, constant(1)),
      },
    ];
  }

  #loop(loop: Loop): Block {
    const start = this.block(loop.start);
    if (!loop.testsLast && (loop.turns?.[1] === 0 || only(loop.test.range) === 0))
      return this.#to([...start, ...this.#effectOf(loop.test)]);
    const [body, update, test] = [
      this.block(loop.body),
      this.block(loop.update),
      this.#expression(loop.test),
    ];
    const once = loop.turns?.[1] === 1 || (loop.testsLast && fixed(loop.test) === 0);
    if (once && !jumps(body, "break")) {
      const turn = jumps(body, "continue") ? withoutContinue(body) : body;
      const ends = ["return"].includes(turn?.at(-1)?.kind ?? "");
      const lasting = update.filter(
        (item) => item.kind !== "assign" || !isPure(item.value) || !declaredIn(start, item.variable),
      );
      const whole = turn && [...turn, ...(ends ? [] : lasting)];
      const sure = loop.testsLast || loop.turns?.[0] === 1;
      if (whole)
        return this.#to([...start, ...(sure ? whole : [{ kind: "if" as const, test, yes: whole, no: [] }])]);
    }
    const idle =
      body.length === 0 &&
      shapeOf(loop).counter !== undefined &&
      update.every(
        (item) => item.kind === "assign" && isPure(item.value) && declaredIn(start, item.variable),
      );
    return idle ? this.#to(start) : [{ ...loop, start, test, body, update }];
  }

  #statement(statement: Statement): Block {
    const { isUsed } = this.#findings;
    switch (statement.kind) {
      case "assign": {
        const { variable } = statement;
        if (!isUsed(variable)) return this.#to(this.#effectOf(statement.value));
        const value = this.#expression(statement.value);
        return value.kind === "variable" && value.variable === variable
          ? this.#to([])
          : [{ ...statement, value }];
      }
      case "store": {
        const { array, index, value } = statement;
        if (!isUsed(array)) return this.#to([index, value].flatMap((item) => this.#effectOf(item)));
        return [
          {
            ...statement,
            array: this.#array(array),
            index: this.#expression(index),
            value: this.#expression(value),
          },
        ];
      }
      case "evaluate":
        return isPure(statement.value) ? this.#to([]) : this.#effectOf(statement.value);
      case "if": {
        const known = only(statement.test.range);
        const [yes, no] = [
          this.block(known === 0 ? [] : statement.yes),
          this.block(known === 1 ? [] : statement.no),
        ];
        if (known !== undefined || yes.length + no.length === 0)
          return this.#to([...this.#effectOf(statement.test), ...yes, ...no]);
        const test = this.#expression(statement.test);
        return [
          yes.length > 0
            ? { kind: "if", test, yes, no }
            : { kind: "if", test: negation(test), yes: no, no: [] },
        ];
      }
      case "loop":
        return this.#loop(statement);
      case "return":
        return [{ kind: "return", value: statement.value && this.#expression(statement.value) }];
      default:
        return [statement];
    }
  }

  block(block: Block): Block {
    const made: Statement[] = [];
    for (const statement of block) {
      const reached =
        statement.kind === "loop"
          ? statement.turns !== undefined
          : expressionsOf(statement).every(({ range }) => range);
      if (!reached || ["return", "break", "continue"].includes(made.at(-1)?.kind ?? ""))
        return this.#to(made);
      const [first, ...rest] = this.#statement(statement);
      const before = made.at(-1);
      if (
        first?.kind === "return" &&
        first.value?.kind === "variable" &&
        before?.kind === "assign" &&
        before.declares &&
        before.variable === first.value.variable
      )
        return this.#to([
          ...made.slice(0, -1),
          { kind: "return", value: before.value, comment: before.comment },
        ]);
      if (first) made.push({ ...first, comment: statement.comment ?? first.comment }, ...rest);
    }
    return made;
  }
}

/** A loop's body with the rest put under `else`, where each `continue` ends a branch of an outermost `if`. */
export function withoutContinue(body: Block): Block | undefined {
  const place = body.findIndex((item) => jumps([item], "continue"));
  const item = body[place];
  if (item === undefined) return body;
  if (item.kind !== "if") return body.slice(0, place);
  if (item.yes.at(-1)?.kind !== "continue") return undefined;
  const [yes, no] = [withoutContinue(item.yes), withoutContinue([...item.no, ...body.slice(place + 1)])];
  if (yes === undefined || no === undefined) return undefined;
  return [
    ...body.slice(0, place),
    yes.length > 0 ? { ...item, yes, no } : { ...item, test: negation(item.test), yes: no, no: [] },
  ];
}

/** What a statement reads, apart from a variable that it only feeds back to itself. */
export function usesOf(statement: Statement): Location[] {
  const { reads, writes } = effectsOf(expressionsOf(statement));
  const feeds = statement.kind === "if" ? [...statement.yes, ...statement.no] : [statement];
  const onlyFeeds = (item: Location): boolean =>
    feeds.every((fed) => fed.kind === "assign" && fed.variable === item && isPure(fed.value));
  return [...reads].filter((item) => writes.size > 0 || !onlyFeeds(item));
}
