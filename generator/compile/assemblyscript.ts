import { camelCase } from "../plan/print/names.ts";
import type { Table, TableType } from "../plan/table.ts";
import { asFill } from "./bind/loops.ts";
import { meaningOf, type Printed } from "./c/file.ts";
import {
  type ArrayName,
  type Block,
  type Call,
  type Expression,
  isArray,
  isField,
  type Label,
  type Operation,
  type Pointer,
  type Routine,
  type Statement,
  type Variable,
} from "./ir.ts";
import { elementTypes, Namer, tablesIn } from "./layout.ts";
import type { Module } from "./optimise.ts";

const BUILT_IN: readonly string[] = ["min", "max", "abs", "clz", "ctz", "popcnt", "rotl"];
const RESERVED: readonly string[] = [
  ...BUILT_IN,
  "load",
  "store",
  "select",
  "memory",
  "table",
  "heap",
  "unchecked",
  "floor",
  "ceil",
  "trunc",
  "nearest",
  "sqrt",
  "add",
  "sub",
  "mul",
  "div",
  "rem",
  "eq",
  "ne",
  "trace",
  "seed",
  "abort",
  "assert",
  "process",
];

function arrayClass(type: TableType): string {
  return `${type.startsWith("u") ? "Uint" : "Int"}${/\d+/.exec(type)?.[0]}Array`;
}

function comment(text: string | undefined, margin: string): string[] {
  return text === undefined ? [] : [`${margin}/** ${text} */`];
}

/** Every number is an i32, as in the kernels, and the state belongs to the module. */
export function printAssemblyScript(module: Module): Printed {
  const typeOf = elementTypes(module);
  const prefix = module.program.prefix === undefined ? "" : `${module.program.prefix}_`;
  const globals = new Namer([...RESERVED, ...module.entries.map(({ name }) => name)]);
  const global = (item: Label, last = false): string => camelCase(prefix + globals.name(item, item, last));
  const tables = tablesIn(module).map(
    (array): Table => ({
      name: prefix + globals.name(array, array),
      meaning: meaningOf(array),
      type: typeOf(array),
      values: array.values ?? [],
    }),
  );
  const nameOf = (routine: Routine): string =>
    routine.external?.role
      ? `${routine.external.part}_${routine.external.role}.${camelCase(routine.name)}`
      : routine.entry || routine.external
        ? camelCase(routine.name)
        : global(routine, true);
  const taken = [
    ...tables.map(({ name }) => camelCase(name)),
    ...module.state.map((item) => global(item)),
    ...module.routines.map(nameOf),
    ...RESERVED,
  ];
  const constants = new Map<string, readonly [string, number]>();
  const constantNames = new Namer();

  function printRoutine(routine: Routine): string {
    const locals = new Map<Variable | Pointer, string>();
    const used = new Set(taken);
    const name = (item: Variable | ArrayName): string => {
      if (isArray(item) && item.kind === "storage" && item.borrowed)
        return `${item.borrowed.part}_${item.borrowed.role}.${camelCase(item.borrowed.name)}`;
      if (isArray(item) ? item.kind === "storage" : isField(item)) return global(item);
      let found = locals.get(item as Variable);
      for (let number = 1; found === undefined; number++)
        found = [`${item.name}${number > 1 ? number : ""}`].find((word) => !used.has(word));
      locals.set(item as Variable, found);
      used.add(found);
      return found;
    };
    const operand = (value: Expression): string =>
      value.kind === "operation" && !BUILT_IN.includes(value.operator) ? `(${text(value)})` : text(value);
    const call = ({ callee, args }: Call): string =>
      `${nameOf(callee)}(${args.map((item) => (isArray(item) ? name(item) : text(item))).join(", ")})`;
    const operation = ({ operator, operands }: Operation): string => {
      if (BUILT_IN.includes(operator)) return `${operator}<i32>(${operands.map(text).join(", ")})`;
      const [a, b, c] = operands.map(operand);
      if (operator === "?:") return `${a} ? ${b} : ${c}`;
      return b === undefined
        ? `${operator === "negate" ? "-" : operator}${a}`
        : `${a} ${operator === "divide" ? "/" : operator} ${b}`;
    };
    function text(value: Expression): string {
      if (value.kind === "operation") return operation(value);
      if (value.kind === "call") return call(value);
      if (value.kind === "load") return `(${name(value.array)}[${text(value.index)}] as i32)`;
      if (value.kind !== "constant")
        return name(value.variable) + (value.kind === "variable" ? "" : value.by > 0 ? "++" : "--");
      if (value.boolean) return `${value.value !== 0}`;
      if (value.label === undefined) return value.value < 0 ? `(${value.value})` : `${value.value}`;
      const key = `${value.label.name} ${value.value}`;
      const known = constants.get(key) ?? [
        (prefix + constantNames.name({}, value.label)).toUpperCase(),
        value.value,
      ];
      constants.set(key, known);
      return known[0];
    }
    const scalarType = ({ boolean }: Variable): string => (boolean ? "bool" : "i32");
    const simple = (item: Statement): string => {
      if (item.kind === "store") return `${name(item.array)}[${text(item.index)}] = ${text(item.value)}`;
      if (item.kind === "evaluate") return text(item.value);
      if (item.kind === "return") return item.value ? `return ${text(item.value)}` : "return";
      if (item.kind !== "assign") return item.kind;
      return `${item.declares ? `let ${name(item.variable)}: ${scalarType(item.variable)}` : name(item.variable)} = ${text(item.value)}`;
    };
    const statement = (item: Statement, margin: string): string[] => {
      const inner = (body: Block): string[] => block(body, `${margin}  `);
      if (item.kind === "if")
        return [
          `${margin}if (${text(item.test)}) {`,
          ...inner(item.yes),
          ...(item.no.length > 0 ? [`${margin}} else {`, ...inner(item.no)] : []),
          `${margin}}`,
        ];
      if (item.kind !== "loop") return [`${margin}${simple(item)};`];
      const fill = asFill(item);
      if (fill)
        return [
          `${margin}${name(fill.array)}.fill(${[fill.value, fill.from, fill.to].map(text).join(", ")});`,
        ];
      if (item.testsLast)
        return [`${margin}do {`, ...inner(item.body), `${margin}} while (${text(item.test)});`];
      const before = block(item.start.slice(0, -1), margin);
      const header = `${item.start.slice(-1).map(simple)}; ${text(item.test)}; ${item.update.map(simple).join(", ")}`;
      return [...before, `${margin}for (${header}) {`, ...inner(item.body), `${margin}}`];
    };
    const block = (body: Block, margin: string): string[] =>
      body.flatMap((item) => [...comment(item.comment, margin), ...statement(item, margin)]);
    const parameters = routine.parameters.map(
      (item) => `${name(item)}: ${isArray(item) ? arrayClass(typeOf(item)) : scalarType(item)}`,
    );
    const result = { void: "void", number: "i32", boolean: "bool" }[routine.returns];
    const endless =
      routine.returns !== "void" && routine.body.at(-1)?.kind === "loop" ? ["  return unreachable();"] : [];
    return [
      ...comment(routine.comment, ""),
      `${routine.entry?.exported ? "export " : ""}function ${nameOf(routine)}(${parameters.join(", ")}): ${result} {`,
      ...block(routine.body, "  "),
      ...endless,
      "}",
    ].join("\n");
  }

  return {
    tables,
    fields: [],
    place: (array) => global(array),
    source() {
      const functions = module.routines.filter(({ external }) => !external).map(printRoutine);
      const others = [
        ...module.routines.map(({ external }) => external),
        ...(module.program.borrowed?.values() ?? []),
      ];
      const imports = others.flatMap((other) =>
        other?.role ? [`import * as ${other.part}_${other.role} from "./${other.part}_${other.role}";`] : [],
      );
      const state = module.state.map((item) => {
        if (isArray(item))
          return `${item.shared ? "export " : ""}const ${global(item)} = new ${arrayClass(typeOf(item))}(${item.length});`;
        return `let ${global(item)}: ${item.boolean ? `bool = ${item.fresh === 1}` : `i32 = ${item.fresh}`};`;
      });
      const named = [...constants.values()].map(([name, value]) => `const ${name}: i32 = ${value};`);
      return [[...new Set(imports)].join("\n"), named.join("\n"), state.join("\n"), ...functions]
        .filter(Boolean)
        .join("\n\n");
    },
  };
}
