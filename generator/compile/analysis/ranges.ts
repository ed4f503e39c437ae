import { effectsOfRoutine } from "../effects.ts";
import {
  type ArrayName,
  type Block,
  type Call,
  COMPARISONS,
  ELEMENT_RANGES,
  type Expression,
  isArray,
  isField,
  type Loop,
  type Operation,
  type Pointer,
  type Routine,
  type Statement,
  type Storage,
  type Variable,
} from "../ir.ts";
import {
  holds,
  I32,
  join,
  meet,
  only,
  type Range,
  rangeOfOperator,
  rangeOfValues,
  TRUTH,
  widen,
} from "../range.ts";
import { ANY_TURNS, shapeOf, sumAfter, turnsOf } from "./counting.ts";
import { alike, hasNoEffect, type Known, merge, noteLimits, refine, sidesOf, stopsOf } from "./refine.ts";

/** What a call gives, and what is then known of its parameters and the state. */
interface Outcome {
  result?: Range;
  known?: Known | undefined;
}

interface Frame extends Outcome {
  readonly arrays: ReadonlyMap<Pointer, Storage>;
  broken?: Known | undefined;
  continued?: Known | undefined;
}

/** A loop with no more turns is followed through each, and a longer stretch of a table is not searched. */
const FOLLOWED_TURNS = 16;
const SEARCHED_ENTRIES = 64;
const ZERO: Range = [0, 0];

/**
 * One run of the entries on ranges in place of numbers. A routine is run afresh for each set of arguments, and
 * every node keeps all that it has been. Indices are taken to be in bounds, and plain sums to fit 32 bits.
 */
export class RangeRun {
  /** What has been stored in each array. Loads give the array's own `range`. */
  readonly stored: Map<Storage, Range> = new Map();
  readonly #outcomes = new Map<Routine, Map<string, Outcome>>();
  readonly #ids = new Map<Storage, number>();
  /** What the test of an enclosing `?:` says of expressions that are not variables. */
  #facts: readonly [Expression, Range][] = [];
  #frame: Frame = { arrays: new Map() };

  run(routine: Routine, known: Known, arrays: ReadonlyMap<Pointer, Storage>): Outcome {
    const [outer, facts] = [this.#frame, this.#facts];
    const frame: Frame = { arrays };
    [this.#frame, this.#facts] = [frame, []];
    for (const item of routine.parameters)
      if (!isArray(item)) item.range = join(item.range, known.get(item) ?? I32);
    const end = this.#block(routine.body, known);
    frame.known = merge(frame.known, end);
    if (routine.external?.result) frame.result = routine.external.result;
    if (frame.result) routine.range = join(routine.range, frame.result);
    [this.#frame, this.#facts] = [outer, facts];
    return frame;
  }

  #storage(array: ArrayName): Storage {
    return array.kind === "storage" ? array : (array.given ?? (this.#frame.arrays.get(array) as Storage));
  }

  #index(array: Storage, index: Expression, known: Known): Range {
    return this.#promised(index, [0, Math.max(0, array.length - 1)], known);
  }

  #promised(value: Expression, limit: Range, known: Known): Range {
    const range = this.#value(value, known, limit);
    refine(known, value, limit);
    return meet(range, limit) ?? [limit[0], limit[0]];
  }

  #call({ callee, args }: Call, known: Known): Range {
    const { reads, writes } = effectsOfRoutine(callee);
    const given: Known = new Map();
    const arrays = new Map<Pointer, Storage>();
    let key = "";
    for (const [place, item] of args.entries()) {
      const parameter = callee.parameters[place];
      if (!isArray(item)) given.set(parameter as Variable, this.#value(item, known));
      else {
        const storage = this.#storage(item);
        if (!this.#ids.has(storage)) this.#ids.set(storage, this.#ids.size);
        arrays.set(parameter as Pointer, storage);
        key += `${this.#ids.get(storage)};`;
      }
    }
    for (const [variable, range] of known)
      if (isField(variable) && (reads.has(variable) || writes.has(variable))) given.set(variable, range);
    for (const range of given.values()) key += `${range[0]},${range[1]};`;
    const outcomes = this.#outcomes.get(callee) ?? new Map<string, Outcome>();
    const outcome = outcomes.get(key) ?? this.run(callee, given, arrays);
    this.#outcomes.set(callee, outcomes.set(key, outcome));
    for (const [place, item] of args.entries()) {
      const parameter = callee.parameters[place] as Variable;
      const after = outcome.known?.get(parameter);
      if (after && !isArray(item) && !writes.has(parameter)) refine(known, item, after);
    }
    for (const [variable, range] of outcome.known ?? [])
      if (isField(variable) && writes.has(variable)) known.set(variable, range);
    return outcome.result ?? ZERO;
  }

  #choice(node: Operation, known: Known): Range {
    const [test, ...arms] = node.operands as [Expression, Expression, Expression];
    const facts = this.#facts;
    const branches = this.#branch(test, new Map(known));
    const compares = test.kind === "operation" && COMPARISONS.includes(test.operator) && hasNoEffect(node);
    let range: Range | undefined;
    for (const [place, branch] of branches.entries()) {
      if (branch === undefined) continue;
      if (compares) this.#facts = [...facts, ...sidesOf(test, place === 0)];
      range = join(range, this.#value(arms[place] as Expression, branch));
    }
    this.#facts = facts;
    if (!compares) for (const [variable, after] of merge(...branches) ?? []) known.set(variable, after);
    return range ?? ZERO;
  }

  #operation(node: Operation, known: Known): Range {
    const { operator, operands } = node;
    const [a, b, c] = operands as [Expression, Expression | undefined, Expression];
    if (operator === "?:") return this.#choice(node, known);
    if (operator === "&&" || operator === "||") {
      const [yes, no] = this.#branch(node, new Map(known));
      for (const [variable, after] of merge(yes, no) ?? []) known.set(variable, after);
      return [no ? 0 : 1, yes || !no ? 1 : 0];
    }
    if (operator === "within")
      return this.#promised(a, [this.#value(b as Expression, known)[0], this.#value(c, known)[1]], known);
    const range = rangeOfOperator(operator, this.#value(a, known), b ? this.#value(b, known) : ZERO);
    return node.modular ? range : (meet(range, I32) ?? I32);
  }

  #exact(value: Expression, known: Known): Range {
    switch (value.kind) {
      case "constant":
        return value.range ?? [value.value, value.value];
      case "variable":
        return known.get(value.variable) ?? I32;
      case "step": {
        const before = known.get(value.variable) ?? I32;
        this.#assign(
          value.variable,
          meet([before[0] + value.by, before[1] + value.by], I32) ?? before,
          known,
        );
        return before;
      }
      case "load": {
        const array = this.#storage(value.array);
        const [first, last] = this.#index(array, value.index, known);
        return array.place === "table" && last - first < SEARCHED_ENTRIES
          ? rangeOfValues(array.values ?? [], first, last)
          : array.range;
      }
      case "call":
        return this.#call(value, known);
      case "operation":
        return this.#operation(value, known);
    }
  }

  #value(value: Expression, known: Known, limit?: Range): Range {
    let range = this.#exact(value, known);
    if (value.kind === "operation" && !holds(I32, range)) {
      // A promise is of the exact value, which therefore does not wrap.
      if (limit === undefined) value.wraps = true;
      range = limit === undefined ? I32 : (meet(range, I32) ?? I32);
    }
    for (const [other, fact] of this.#facts) if (alike(value, other)) range = meet(range, fact) ?? range;
    value.latest = range;
    value.range = join(value.range, (limit && meet(range, limit)) ?? range);
    return range;
  }

  /** What is known where the test holds, and where it fails. It uses up `known`. */
  #branch(test: Expression, known: Known | undefined): [Known | undefined, Known | undefined] {
    if (known === undefined) return [undefined, undefined];
    let [yes, no]: [Known | undefined, Known | undefined] = [undefined, undefined];
    const [a, b] = test.kind === "operation" ? (test.operands as [Expression, Expression]) : [test, test];
    const operator = test.kind === "operation" && test.operator;
    if (operator === "!") [no, yes] = this.#branch(a, known);
    else if (operator === "&&" || operator === "||") {
      const first = this.#branch(a, known);
      [yes, no] = this.#branch(b, first[operator === "&&" ? 0 : 1]);
      if (operator === "&&") no = merge(no, first[1]);
      else yes = merge(yes, first[0]);
    } else {
      const range = this.#value(test, known);
      const given = (copy: Known, outcome: boolean): Known | undefined => {
        if (outcome ? only(range) === 0 : !holds(range, ZERO)) return undefined;
        if (!operator || !COMPARISONS.includes(operator))
          return outcome || refine(copy, test, ZERO) ? copy : undefined;
        return sidesOf(test, outcome).every(([side, bound]) => refine(copy, side, bound)) ? copy : undefined;
      };
      [yes, no] = [given(new Map(known), true), given(known, false)];
      return [yes, no];
    }
    if (yes || no) test.range = join(test.range, yes && no ? TRUTH : yes ? [1, 1] : ZERO);
    return [yes, no];
  }

  #assign(variable: Variable, range: Range, known: Known): void {
    known.set(variable, range);
    variable.range = join(variable.range, range);
  }

  /** One turn from the top. Gives what is known at the top again, and on leaving. */
  #turn({ test, body, update, testsLast }: Loop, top: Known): [Known | undefined, Known | undefined] {
    const frame = this.#frame;
    const outer = [frame.broken, frame.continued] as const;
    [frame.broken, frame.continued] = [undefined, undefined];
    let [going, left] = testsLast ? [top, undefined] : this.#branch(test, top);
    going = this.#block(body, going);
    going = this.#block(update, merge(going, frame.continued));
    if (testsLast) [going, left] = this.#branch(test, going);
    left = merge(left, frame.broken);
    [frame.broken, frame.continued] = outer;
    return [going, left];
  }

  #loop(loop: Loop, first: Known): Known | undefined {
    const { counter, sums, innermost } = shapeOf(loop);
    const turns = counter ? turnsOf(counter, (term) => this.#value(term, new Map(first))) : ANY_TURNS;
    loop.turns = join(loop.turns, turns);
    if (turns[1] === 0) return this.#branch(loop.test, first)[1] ?? first;
    const top = new Map(first);
    for (let pass = 0; ; pass++) {
      const bounded = (variable: Variable): boolean => turns[1] < I32[1] && pass < 4 && sums.has(variable);
      const grow = (variable: Variable): Range =>
        sumAfter(first.get(variable) as Range, turns[1] - 1, sums.get(variable) ?? []);
      for (const variable of first.keys())
        if (bounded(variable)) top.set(variable, join(top.get(variable), grow(variable)));
      const [again, left] = this.#turn(loop, new Map(top));
      const followed = turns[1] <= (innermost ? FOLLOWED_TURNS : 1);
      let grown = false;
      for (const [variable, range] of again ? top : []) {
        const next = join(range, bounded(variable) ? grow(variable) : (again?.get(variable) as Range));
        if (holds(range, next)) continue;
        grown = true;
        const exact = pass === 0 || followed || bounded(variable);
        top.set(variable, exact ? next : widen(range, next, stopsOf(variable)));
      }
      if (grown && !(followed && pass >= Math.max(turns[1] - 1, sums.size > 1 ? 4 : 0))) continue;
      const after = loop.testsLast ? left : merge(left, this.#branch(loop.test, again)[1]);
      for (const variable of after?.keys() ?? []) if (!first.has(variable)) after?.delete(variable);
      return after;
    }
  }

  #statement(statement: Statement, known: Known): Known | undefined {
    const frame = this.#frame;
    switch (statement.kind) {
      case "assign":
        this.#assign(statement.variable, this.#value(statement.value, known), known);
        noteLimits(statement);
        return known;
      case "store": {
        const array = this.#storage(statement.array);
        this.#index(array, statement.index, known);
        const [range, element] = [this.#value(statement.value, known), ELEMENT_RANGES[array.type]];
        this.stored.set(array, join(this.stored.get(array), holds(element, range) ? range : element));
        return known;
      }
      case "evaluate":
        this.#value(statement.value, known);
        return known;
      case "if": {
        const [yes, no] = this.#branch(statement.test, known);
        return merge(this.#block(statement.yes, yes), this.#block(statement.no, no));
      }
      case "loop":
        return this.#within(statement.start, known, (first) => this.#loop(statement, first));
      case "return":
        if (statement.value) frame.result = join(frame.result, this.#value(statement.value, known));
        frame.known = merge(frame.known, known);
        return undefined;
      case "break":
        frame.broken = merge(frame.broken, known);
        return undefined;
      case "continue":
        frame.continued = merge(frame.continued, known);
        return undefined;
    }
  }

  /** Runs the block and then `more`, in the scope of what the block declares. */
  #within(
    block: Block,
    first: Known | undefined,
    more: (known: Known) => Known | undefined,
  ): Known | undefined {
    let known = first;
    for (const statement of block) known &&= this.#statement(statement, known);
    known &&= more(known);
    for (const statement of block)
      if (statement.kind === "assign" && statement.declares) known?.delete(statement.variable);
    return known;
  }

  #block(block: Block, first: Known | undefined): Known | undefined {
    return this.#within(block, first, (known) => known);
  }
}
