import { snakeCase } from "../../plan/print/names.ts";
import { alike } from "../analysis/refine.ts";
import { asFill } from "../bind/loops.ts";
import { effectsOfBlock, effectsOfRoutine, inWorkspace, isPure } from "../effects.ts";
import {
  type ArrayName,
  type Assignment,
  allStatements,
  type Block,
  type Call,
  callsIn,
  isArray,
  isField,
  jumps,
  type Loop,
  nodesIn,
  type Pointer,
  type Routine,
  type Statement,
  type Variable,
} from "../ir.ts";
import { I32, meet, only } from "../range.ts";
import { Expressions } from "./expression.ts";
import type { FileNames } from "./names.ts";
import { withRows } from "./rows.ts";
import { structured } from "./structure.ts";
import type { Types } from "./types.ts";
import { commentLines, indented, wrapped } from "./wrap.ts";

function usesWorkspace(routine: Routine): boolean {
  const { reads, writes } = effectsOfRoutine(routine);
  return [...reads, ...writes].some(inWorkspace);
}

function takesWorkspace(routine: Routine): boolean {
  return routine.entry
    ? routine.entry.workspace === undefined || routine.entry.workspace === "const"
    : usesWorkspace(routine);
}

/** Prints one routine. */
export class FunctionPrinter {
  readonly #routine: Routine;
  readonly #types: Types;
  readonly #names: FileNames;
  readonly #expressions: Expressions;
  readonly #locals = new Map<Variable | Pointer, string>();
  readonly #changed = new Set<Variable>();
  #inScope: string[] = [];

  constructor(routine: Routine, types: Types, names: FileNames) {
    this.#routine = routine;
    this.#types = types;
    this.#names = names;
    this.#expressions = new Expressions(types, {
      variable: (variable) => this.#variable(variable),
      element: (array, index) =>
        array.kind === "storage" && array.place === "table"
          ? names.readTable(array, index)
          : `${this.#array(array)}[${index}]`,
      call: (call) => this.#call(call),
      macro: (value, signed) => names.macro(value, signed),
      helper: (name, type) => names.helper(name, type),
    });
  }

  #declare(item: Variable | Pointer): string {
    const plain = this.#names.local(snakeCase(item.name));
    let name = plain;
    for (let number = 2; this.#inScope.includes(name); number++) name = `${plain}${number}`;
    this.#inScope.push(name);
    this.#locals.set(item, name);
    return name;
  }

  #variable(variable: Variable): string {
    return isField(variable) ? this.#names.place(variable) : (this.#locals.get(variable) as string);
  }

  #array(array: ArrayName): string {
    return array.kind === "pointer" ? (this.#locals.get(array) as string) : this.#names.place(array);
  }

  #call({ callee, args }: Call): string {
    const given = args.map((item, place) =>
      isArray(item)
        ? this.#array(item)
        : callee.external && item.kind === "variable" && item.variable.type === "size_t"
          ? this.#variable(item.variable)
          : this.#expressions.assigned(item, this.#types.variable(callee.parameters[place] as Variable)),
    );
    const member = callee.external ? callee.external.member : takesWorkspace(callee);
    const first = member === true ? ["work"] : member ? [`&work->${member}`] : [];
    return `${this.#names.routine(callee)}(${[...first, ...given].join(", ")})`;
  }

  #assignment({ variable, value, declares }: Assignment): string {
    const type = this.#types.variable(variable);
    if (declares) {
      const text = this.#expressions.assigned(value, type, true);
      return `${this.#changed.has(variable) ? "" : "const "}${type} ${this.#declare(variable)} = ${text}`;
    }
    const name = this.#variable(variable);
    const [own, amount] = value.kind === "operation" ? value.operands : [];
    if (
      value.kind === "operation" &&
      own?.kind === "variable" &&
      own.variable === variable &&
      amount !== undefined
    ) {
      const { operator } = value;
      if (
        (operator === "+" || operator === "-") &&
        amount.kind === "constant" &&
        amount.value === 1 &&
        !value.wraps
      )
        return `${name}${operator}${operator}`;
      const text = this.#expressions.amount(value, type);
      if (text !== undefined) return `${name} ${operator}= ${text}`;
    }
    return `${name} = ${this.#expressions.assigned(value, type, true)}`;
  }

  #scoped(print: () => string[]): string[] {
    const outer = [...this.#inScope];
    const lines = print();
    this.#inScope = outer;
    return lines;
  }

  #inner(block: Block): string[] {
    return indented(this.#scoped(() => this.#block(block)));
  }

  /** A `for` has one counter, which its body leaves alone. All else goes before it, or at the end of its body. */
  #loop({ start, test, update, body, testsLast }: Loop): string[] {
    const condition = (): string => this.#expressions.condition(test);
    if (testsLast) return ["do {", ...this.#inner(body), `} while (${condition()});`];
    const [step, ...others] = update;
    const first = start.find(
      (item): item is Assignment =>
        item.kind === "assign" && step?.kind === "assign" && item.variable === step.variable,
    );
    const counts =
      first !== undefined &&
      !effectsOfBlock(body).writes.has(first.variable) &&
      !effectsOfBlock(start.filter((item) => item !== first)).reads.has(first.variable);
    const skips = jumps(body, "continue") && update.length > 0;
    const before = this.#block(start.filter((item) => !counts || item !== first));
    if (!counts && !skips)
      return [...before, `while (${condition()}) {`, ...this.#inner([...body, ...update]), "}"];
    return [
      ...before,
      ...this.#scoped(() => {
        const opening = counts ? this.#assignment(first) : "";
        const steps = (skips ? update : update.slice(0, 1))
          .flatMap((item) => this.#statement(item))
          .map((line) => line.replace(/;$/, ""));
        return [
          `for (${opening}; ${condition()}; ${steps.join(", ")}) {`,
          ...this.#inner(skips ? body : [...body, ...others]),
          "}",
        ];
      }),
    ];
  }

  #clearing(loop: Loop): string[] | undefined {
    const fill = asFill(loop);
    if (fill === undefined || only(fill.value.range) !== 0 || only(fill.from.range) !== 0) return undefined;
    const helper = this.#names.clearer(this.#types.element(fill.array));
    return [`${helper}(${this.#array(fill.array)}, ${this.#expressions.count(fill.to)});`];
  }

  #store({ array, index, value, bulk }: Statement & { kind: "store" }): string[] {
    const type = this.#types.element(array);
    const element = `${this.#array(array)}[${this.#expressions.index(index)}]`;
    const [own] = value.kind === "operation" ? value.operands : [];
    if (value.kind === "operation" && own && isPure(index) && alike(own, { kind: "load", array, index })) {
      const amount = this.#expressions.amount(value, type);
      if (amount !== undefined) return [`${element} ${value.operator}= ${amount};`];
    }
    const text = this.#expressions.assigned(value, type);
    const library =
      bulk &&
      (value.kind === "load" || type.endsWith("8_t") || meet(value.range ?? I32, [-1, 0]) !== undefined);
    if (!library || !this.#names.bare) return [`${element} = ${text};`];
    return [
      `volatile ${type} *const element = &${element}; /* So that no C library is linked. */`,
      `*element = ${text};`,
    ];
  }

  #if({ test, yes, no }: Statement & { kind: "if" }): string[] {
    const lines = [`if (${this.#expressions.condition(test)}) {`, ...this.#inner(yes)];
    const [next] = no;
    // MISRA wants a chain of `else if` to end in `else`.
    if (no.length === 1 && next?.kind === "if" && next.no.length > 0 && next.comment === undefined) {
      const [opening, ...rest] = this.#if(next);
      return [...lines, `} else ${opening}`, ...rest];
    }
    return [...lines, ...(no.length > 0 ? ["} else {", ...this.#inner(no)] : []), "}"];
  }

  #statement(statement: Statement): string[] {
    switch (statement.kind) {
      case "assign":
        return [`${this.#assignment(statement)};`];
      case "store":
        return this.#store(statement);
      case "evaluate": {
        const { value } = statement;
        if (value.kind !== "call") return [`(void)(${this.#expressions.assigned(value, "uint32_t")});`];
        return [`${value.callee.returns === "void" ? "" : "(void)"}${this.#call(value)};`];
      }
      case "if":
        return this.#if(statement);
      case "loop":
        return this.#clearing(statement) ?? this.#loop(statement);
      case "return":
        return statement.value
          ? [`return ${this.#expressions.assigned(statement.value, this.#types.result(this.#routine))};`]
          : [];
      default:
        return [`${statement.kind};`];
    }
  }

  #block(block: Block, pointers: readonly string[] = []): string[] {
    const lines = [
      ...pointers,
      ...block.flatMap((item) => [...commentLines(item.comment), ...this.#statement(item)]),
    ];
    const declares = (line: string): boolean =>
      /^(const )?(bool|unsigned int|size_t|u?int(\d+_t)?) (\*const )?\w+ = /.test(line);
    const first = lines.findIndex((line) => !declares(line) && !line.startsWith("/*"));
    const opening = lines.slice(0, Math.max(0, first)).findLastIndex(declares) + 1;
    return opening > 0 ? lines.toSpliced(opening, 0, "") : lines;
  }

  print(): string {
    const routine = this.#routine;
    const result = this.#types.result(routine);
    const { parameters, body } = structured(routine, (variable) => this.#types.variable(variable), result);
    const { rows, body: printed } = withRows({ parameters, body });
    for (const item of [...allStatements(body), ...nodesIn(body)])
      if (item.kind === "step" || (item.kind === "assign" && !item.declares))
        this.#changed.add(item.variable);
    const { reads, writes } = effectsOfBlock(body);
    const { entry } = routine;
    const readsOnly = entry ? entry.workspace === "const" : ![...writes].some(inWorkspace);
    const list = parameters.map((item) => {
      if (!isArray(item)) return `${this.#types.variable(item)} ${this.#declare(item)}`;
      return `${(item.written ?? writes.has(item)) ? "" : "const "}${this.#types.element(item)} *${this.#declare(item)}`;
    });
    const workspace = this.#names.workspaceType;
    if (takesWorkspace(routine)) list.unshift(`${readsOnly ? "const " : ""}${workspace} *work`);
    const handed = new Set<unknown>(callsIn(body).flatMap(({ args }) => args));
    const kept = (entry?.keeps ?? []).map(({ name }) => name);
    const unused = parameters
      .filter(
        (item) => !reads.has(item) && !writes.has(item) && !handed.has(item) && !kept.includes(item.name),
      )
      .map((item) => this.#locals.get(item));
    if (takesWorkspace(routine) && !usesWorkspace(routine) && kept.length === 0) unused.unshift("work");
    const own =
      entry?.workspace === "stack" && usesWorkspace(routine)
        ? [`${workspace} state;`, `${workspace} *const work = &state;`, ""]
        : [];
    this.#inScope.push(...(own.length > 0 ? ["state"] : []));
    const stored = effectsOfBlock(printed).writes;
    const pointers = rows.map(({ pointer, array, offset }) => {
      const type = `${stored.has(pointer) ? "" : "const "}${this.#types.element(array)}`;
      return `${type} *const ${this.#declare(pointer)} = &${this.#array(array)}[${this.#variable(offset)}];`;
    });
    return [
      ...commentLines(routine.comment),
      `${entry?.exported ? "" : "static "}${result} ${this.#names.routine(routine)}(${list.join(", ") || "void"})`,
      "{",
      ...indented([
        ...own,
        ...unused.map((name) => `(void)${name};`),
        ...kept.map((name) => `work->${name} = ${name};`),
        ...this.#block(printed, pointers),
      ]),
      "}",
    ]
      .flatMap(wrapped)
      .join("\n");
  }
}
