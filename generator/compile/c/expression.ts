import {
  type ArrayName,
  type Call,
  COMPARISONS,
  type Constant,
  constant,
  type Expression,
  isBoolean,
  type Operation,
  type Variable,
} from "../ir.ts";
import { holds, I32, join, meet, only, type Range } from "../range.ts";
import {
  BITWISE,
  type Computed,
  computed,
  fitting,
  isSigned,
  isWide,
  promoted,
  SHORT,
  type Types,
  UNSIGNED_SHORT,
} from "./types.ts";

/** How the things in an expression are spelt. */
export interface Spelling {
  variable(variable: Variable): string;
  element(array: ArrayName, index: string): string;
  call(call: Call): string;
  /** The macro for a named constant, and whether it is signed. */
  macro(value: Constant, signed: boolean): readonly [string, boolean];
  /** One of templates/c/helpers, for one type. */
  helper(name: string, type: Computed): string;
}

type Leaf = Exclude<Expression, Constant | Operation>;

interface Text {
  readonly text: string;
  /** Its own type: the one that was asked for, or a narrower one with the same sign. */
  readonly type: string;
  /** Whether it needs brackets as an operand. */
  readonly loose?: boolean;
  readonly literal?: boolean;
  /** Where MISRA takes it to be narrower than its type: the same with a cast, for assigning it. */
  readonly widened?: string | undefined;
  /** For a cast: what is cast. */
  readonly before?: Text;
}

export function literal(value: number, signed: boolean, hex: boolean | undefined): string {
  if (!signed) return hex ? `0x${(value >>> 0).toString(16)}u` : `${value >>> 0}u`;
  return value === SHORT[0] || value === I32[0] ? `(${value + 1} - 1)` : `${value}`;
}

function tight({ text, loose }: Text): string {
  return loose ? `(${text})` : text;
}

function cast(value: Text, type: string): Text {
  return value.type === type ? value : { text: `(${type})${tight(value)}`, type, before: value };
}

function rangeOf(value: Expression): Range {
  return value.range ?? I32;
}

function hull(...values: readonly Expression[]): Range {
  return values.map(rangeOf).reduce(join);
}

function isSimple({ kind }: Expression): boolean {
  return kind === "constant" || kind === "variable";
}

/**
 * Prints expressions by MISRA's rules on types. The wanted type is handed down as far as it can be, so that casts
 * stand on variables. Bit operators, and arithmetic that may wrap, are unsigned.
 */
export class Expressions {
  readonly #types: Types;
  readonly #spelling: Spelling;

  constructor(types: Types, spelling: Spelling) {
    this.#types = types;
    this.#spelling = spelling;
  }

  /** For an object of the type. An unsigned one takes the low bits of what does not fit. */
  assigned(value: Expression, type: string, isStatement: boolean = false): string {
    if (type === "bool") return this.#test(value).text;
    if (type === "size_t") return this.count(value);
    const signed = isSigned(type);
    const wanted = computed(signed, isWide(type) || (signed && !holds(SHORT, rangeOf(value))));
    const printed = this.#as(value, wanted);
    const narrow = /(8|16)_t$/.test(type);
    const fits = printed.literal
      ? holds([-128, type === "uint8_t" ? 255 : 127], rangeOf(value))
      : /8_t$/.test(printed.type);
    if (!narrow) return (isStatement && printed.widened) || printed.text;
    if (fits) return printed.text;
    return cast(printed.before && !printed.before.loose ? printed.before : printed, type).text;
  }

  condition(value: Expression): string {
    return this.#test(value).text;
  }

  index(value: Expression): string {
    const range = rangeOf(value);
    if (value.kind === "constant" && value.label === undefined) return `${value.value}`;
    if (this.#declared(value) === "size_t") return this.#leaf(value as Leaf).text;
    return this.#as(value, fitting(range, this.#isSigned(value) === true && holds(SHORT, range))).text;
  }

  /** For a parameter that is a `size_t`. */
  count(value: Expression): string {
    const text = this.#as(value, fitting(rangeOf(value), false));
    return (isWide(text.type) ? cast(text, "size_t") : text).text;
  }

  /** The amount for `variable op= amount`, where that needs no cast. */
  amount(value: Operation, type: string): string | undefined {
    const [, amount] = value.operands as [Expression, Expression];
    const { operator } = value;
    const exact = holds(
      [0, isWide(type) ? I32[1] : UNSIGNED_SHORT[1]],
      hull(value, value.operands[0] as Expression),
    );
    if (
      (operator === "<<" || operator === ">>") &&
      type === promoted(type) &&
      !isSigned(type) &&
      exact &&
      holds([0, 15], rangeOf(amount))
    )
      return this.#places(amount);
    if (type !== promoted(type) || !["+", "-", "&", "|", "^"].includes(operator)) return undefined;
    if (
      isSigned(type) &&
      (value.wraps || BITWISE.includes(operator) || (type === "int" && !holds(SHORT, hull(value, amount))))
    )
      return undefined;
    return this.#as(amount, type as Computed).text;
  }

  #declared(value: Expression): string {
    if (value.kind === "variable" || value.kind === "step") return this.#types.variable(value.variable);
    if (value.kind === "load") return this.#types.element(value.array);
    return value.kind === "call" ? this.#types.result(value.callee) : "int";
  }

  /** Whether it is signed when left to itself. A constant can be either. */
  #isSigned(value: Expression): boolean | undefined {
    if (value.kind === "constant") return undefined;
    if (value.kind !== "operation") return isSigned(this.#declared(value));
    if (BITWISE.includes(value.operator) || value.wraps) return false;
    if (rangeOf(value)[0] < 0) return true;
    if (!["+", "-", "*", "?:"].includes(value.operator)) return false;
    const signs = value.operands.slice(-2).map((operand) => this.#isSigned(operand));
    return signs.includes(false) ? false : signs.includes(true) || undefined;
  }

  /** A type that holds each of the values exactly. */
  #common(...values: readonly Expression[]): Computed {
    const [range, signs] = [hull(...values), values.map((value) => this.#isSigned(value))];
    const signed = range[0] < 0 || (signs.includes(true) && !signs.includes(false));
    const wide = values.some((value) => value.kind !== "operation" && isWide(this.#declared(value)));
    return computed(signed, wide || isWide(fitting(range, signed)));
  }

  #constant(value: Constant, type: Computed): Text {
    const signed = isSigned(type);
    const own = fitting([value.value, value.value], signed);
    if (value.label === undefined) {
      if (signed || value.value >= 0 || isWide(type))
        return this.#fit(
          { text: literal(value.value, signed, value.hex || value.value < 0), type: own, literal: true },
          type,
        );
      return { text: `(${type})${literal(value.value, true, false)}`, type };
    }
    const [text, macroSigned] = this.#spelling.macro(value, signed);
    return macroSigned === signed
      ? this.#fit({ text, type: own, literal: true }, type)
      : { text: `(${type})${text}`, type };
  }

  /** From an exact value of any type. An expression changes its sign through a function, as MISRA's rule 10.8 has it. */
  #fit(value: Text, type: Computed): Text {
    if (isSigned(value.type) !== isSigned(type) && value.loose) {
      const own = computed(isSigned(type), isWide(value.type));
      const text = `${this.#spelling.helper(isSigned(type) ? "signed" : "unsigned", own)}(${value.text})`;
      return this.#fit({ text, type: own }, type);
    }
    const passes =
      isSigned(value.type) === isSigned(type) &&
      (isWide(type) || !isWide(value.type)) &&
      value.type !== "size_t";
    return passes && (!value.loose || value.type === type) ? value : cast(value, type);
  }

  #binary(a: Expression, operator: string, b: Expression, type: Computed): Text {
    let [left, right] = [this.#as(a, type), this.#as(b, type)];
    if (left.type !== type && right.type !== type) {
      if (left.literal && !right.literal) right = cast(right, type);
      else left = cast(left, type);
    }
    const chains =
      a.kind === "operation" && left.loose && /^[-+]{2}$|^([|^&])\1$/.test(a.operator + operator);
    const spell = (first: Text): string =>
      `${chains ? first.text : tight(first)} ${operator} ${tight(right)}`;
    const isNarrow = (side: Text): boolean =>
      side.literal === true || side.type !== type || side.widened !== undefined;
    const widened =
      isNarrow(left) && isNarrow(right)
        ? spell({ ...left, text: left.widened ?? `(${type})${left.text}` })
        : undefined;
    return { text: spell(left), type, loose: true, widened };
  }

  #places(count: Expression): string {
    const text = tight(this.#as(count, "unsigned int"));
    return holds([0, 31], rangeOf(count)) ? text : `(${text} & 31u)`;
  }

  /** Where a signed number is wanted, a product or an exact quotient needs no casts. */
  #scaled(value: Operation, type: Computed): Text | undefined {
    const [a, count] = value.operands as [Expression, Expression];
    if (!isSigned(type) || value.wraps || count.kind !== "constant" || count.value > 30) return undefined;
    const product = value.operator === "<<";
    if (
      product
        ? count.label && rangeOf(a)[0] >= 0 && a.kind !== "constant"
        : a.kind !== "constant" || a.value < 0
    )
      return undefined;
    const own = computed(true, isWide(type) || !holds(SHORT, hull(value, a)) || count.value > 14);
    return this.#binary(a, product ? "*" : "/", constant(2 ** count.value), own);
  }

  #shift(value: Operation, type: Computed): Text {
    const { operator } = value;
    const [given, count] = value.operands as [Expression, Expression];
    // What is shifted into an index was not negative.
    const a =
      operator === ">>" && rangeOf(value)[0] >= 0
        ? { ...given, range: meet(rangeOf(given), [0, I32[1]]) }
        : given;
    const far = !holds([0, 15], rangeOf(count));
    if (operator === ">>" && rangeOf(a)[0] < 0) {
      const own = computed(true, far || !holds(SHORT, rangeOf(a)));
      if (only(count.range) === 31)
        return {
          text: `(${this.#as(a, fitting(rangeOf(a))).text} < 0) ? -1 : 0`,
          type: computed(true, isWide(type)),
          loose: true,
        };
      return {
        text: `${this.#spelling.helper("shift_right", own)}(${this.#as(a, own).text}, ${this.#places(count)})`,
        type: own,
      };
    }
    const own = computed(
      false,
      far || isWide(type) || (operator !== "<<" && !holds(UNSIGNED_SHORT, rangeOf(a))),
    );
    const shifted = cast(this.#as(a, own), own);
    // To MISRA, a small literal has only eight bits.
    const widens = shifted.literal && rangeOf(count)[1] >= 8 && rangeOf(a)[1] < 256;
    return {
      text: `${widens ? `(${own})` : ""}${tight(shifted)} ${operator.slice(0, 2)} ${this.#places(count)}`,
      type: own,
      loose: true,
    };
  }

  #bitwise(value: Operation, type: Computed): Text {
    let [a, b] = value.operands as [Expression, Expression];
    if (value.operator === "~")
      return { text: `~${tight(cast(this.#as(a, type), type))}`, type, loose: true };
    // A mask that keeps none of the copies of the sign makes the shift a logical one.
    if (value.operator === "&" && a.kind === "operation" && a.operator === ">>") {
      const count = rangeOf(a.operands[1] as Expression);
      if (count[0] >= 0 && holds([0, 2 ** (32 - count[1]) - 1], rangeOf(b))) a = { ...a, operator: ">>>" };
    }
    return this.#binary(a, value.operator, b, type);
  }

  #helper(name: string, type: Computed, operands: readonly Expression[], result: Computed = type): Text {
    const args = operands.map((operand) => this.#as(operand, type).text);
    return { text: `${this.#spelling.helper(name, type)}(${args.join(", ")})`, type: result };
  }

  #choice(test: string, yes: Expression, no: Expression, type: Computed): Text {
    const arms = [yes, no].map((arm) => this.#as(arm, type));
    const texts = arms.map((arm) => tight(arm.literal && !isWide(type) ? arm : cast(arm, type)));
    const widened =
      !isWide(type) && arms.every((arm) => arm.literal)
        ? `${test} ? (${type})${texts.join(` : (${type})`)}`
        : undefined;
    return { text: `${test} ? ${texts.join(" : ")}`, type, loose: true, widened };
  }

  /** In a type that `#fit` can take on to the wanted one. */
  #operation(value: Operation, type: Computed): Text {
    const { operator, operands } = value;
    const [a, b, c] = operands as [Expression, Expression, Expression];
    const unsigned = computed(false, isWide(type));
    const ring = !isSigned(type)
      ? type
      : value.wraps
        ? "uint32_t"
        : computed(true, isWide(type) || !holds(SHORT, hull(value, ...operands)));
    switch (operator) {
      case "?:":
        return this.#choice(tight(this.#test(a)), b, c, type);
      case "*":
        if (value.wraps && isSigned(type)) return this.#helper("multiply", "int32_t", operands);
        return this.#binary(a, operator, b, ring);
      case "+":
      case "-":
        return this.#binary(a, operator, b, ring);
      case "negate":
        return {
          text: `${isSigned(ring) ? "-" : "0u - "}${tight(cast(this.#as(a, ring), ring))}`,
          type: ring,
          loose: true,
        };
      case "divide":
      case "%": {
        const range = hull(value, a, b);
        const signed = range[0] < 0;
        return this.#binary(
          a,
          operator === "%" ? "%" : "/",
          b,
          computed(signed, isWide(type) || isWide(fitting(range, signed))),
        );
      }
      case "<<":
      case ">>":
      case ">>>":
        return this.#scaled(value, type) ?? this.#shift(value, type);
      case "min":
      case "max": {
        const common = this.#common(a, b);
        if (!isSimple(a) || !isSimple(b)) return this.#helper(operator, common, operands);
        const [own, limit] = a.kind === "constant" ? [b, a] : [a, b];
        return this.#choice(
          tight(this.#comparison(own, operator === "min" ? "<" : ">", limit)),
          own,
          limit,
          type,
        );
      }
      case "abs": {
        const own = fitting(rangeOf(a), true);
        return this.#helper(operator, own, operands, computed(false, isWide(own)));
      }
      case "rotl":
        return this.#helper(operator, "uint32_t", operands);
      case "popcnt":
        return this.#helper(
          operator,
          computed(false, !holds(UNSIGNED_SHORT, rangeOf(a))),
          operands,
          "unsigned int",
        );
      case "clz":
      case "ctz":
        return this.#helper(operator, "uint32_t", operands, "unsigned int");
      default:
        if (operator === "~" && isSigned(ring))
          return { text: `-1 - ${tight(cast(this.#as(a, ring), ring))}`, type: ring, loose: true };
        return this.#bitwise(value, unsigned);
    }
  }

  /** The value in `type`, which must hold it if it is signed. */
  #as(value: Expression, type: Computed): Text {
    if (value.kind === "constant") return this.#constant(value, type);
    if (value.kind === "operation" ? isBoolean(value) : this.#declared(value) === "bool") {
      const [one, zero] = [1, 0].map(
        (bit) => `${isWide(type) ? `(${type})` : ""}${literal(bit, isSigned(type), false)}`,
      );
      const test = tight(this.#test(value));
      const widened = isWide(type) ? undefined : `${test} ? (${type})${one} : (${type})${zero}`;
      return { text: `${test} ? ${one} : ${zero}`, type, loose: true, widened };
    }
    if (value.kind !== "operation") return this.#fit(this.#leaf(value), type);
    return this.#fit(this.#operation(value, type), type);
  }

  #leaf(value: Leaf): Text {
    const type = this.#declared(value);
    if (value.kind === "call") return { text: this.#spelling.call(value), type };
    if (value.kind === "load")
      return { text: this.#spelling.element(value.array, this.index(value.index)), type };
    const step = value.kind === "step" ? (value.by > 0 ? "++" : "--") : "";
    return { text: this.#spelling.variable(value.variable) + step, type };
  }

  #comparison(a: Expression, operator: string, b: Expression): Text {
    const patterns =
      operator.endsWith("=") &&
      !/[<>]/.test(operator) &&
      [a, b].some((side) => this.#isSigned(side) === false && rangeOf(side)[0] < 0);
    const type = patterns ? "uint32_t" : this.#common(a, b);
    const side = (value: Expression): string =>
      this.#declared(value) === "size_t" && !isSigned(type)
        ? this.#leaf(value as Leaf).text
        : tight(this.#as(value, type));
    return { text: `${side(a)} ${operator} ${side(b)}`, type: "bool", loose: true };
  }

  #test(value: Expression): Text {
    if (value.kind === "constant") return { text: value.value === 0 ? "false" : "true", type: "bool" };
    if (value.kind !== "operation" && this.#declared(value) === "bool") return this.#leaf(value);
    if (value.kind !== "operation" || !isBoolean(value))
      return this.#comparison(value, "!=", { kind: "constant", value: 0, range: [0, 0] });
    const { operator, operands } = value;
    const [a, b] = operands as [Expression, Expression];
    if (COMPARISONS.includes(operator) && !isBoolean(a)) return this.#comparison(a, operator, b);
    const [first, second, third] = operands.map((operand) => {
      const printed = this.#test(operand);
      return operand.kind === "operation" && operand.operator === operator && /&&|\|\|/.test(operator)
        ? printed.text
        : tight(printed);
    });
    if (operator === "!") return { text: `!${first}`, type: "bool" };
    return {
      text: operator === "?:" ? `${first} ? ${second} : ${third}` : `${first} ${operator} ${second}`,
      type: "bool",
      loose: true,
    };
  }
}
