import Handlebars from "handlebars";
import { readPackageFile } from "../../../targets/package-root.ts";
import type { Request } from "../part.ts";
import { type Table, typeBytes } from "../table.ts";
import { camelCase } from "./names.ts";

type Scope = Pick<Request, "name" | "target">;

const handlebars = Handlebars.create();
const compiled = new Map<string, Handlebars.TemplateDelegate>();

function readFlash({ name, target }: Scope, element: string, bytes: number): string {
  return target.flashMacros ? `${name.toUpperCase()}_READ${8 * bytes}(${element})` : element;
}

/** The expression for one element of a table, wherever the target keeps it. */
export function readTable({ name, target }: Scope, table: Table, index: string): string {
  if (target.language === "assemblyscript") return `(${camelCase(table.name)}[${index}] as i32)`;
  const element = `${name}_${table.name}[${index}]`;
  if (!target.flashMacros) return element;
  const read = `${name.toUpperCase()}_READ${8 * typeBytes(table.type)}(${element})`;
  return table.type.startsWith("u") ? read : `((${table.type})${read})`;
}

/** The unsigned value of `bytes` bytes that a pointer into a table points to. */
export function readPointer(scope: Scope, pointer: string, bytes: number = 1): string {
  return readFlash(scope, `*${pointer}`, bytes);
}

handlebars.registerHelper({
  read: (table: Table, index: string, options: Handlebars.HelperOptions) =>
    readTable(options.data.root, table, index),
  readAt: (pointer: string, index: string, bytes: number, options: Handlebars.HelperOptions) =>
    readFlash(options.data.root, `${pointer}[${index}]`, bytes),
  html: (text: string) => Handlebars.escapeExpression(text),
  eq: (a: unknown, b: unknown) => a === b,
  all: (...values: readonly unknown[]) => values.slice(0, -1).every(Boolean),
  any: (...values: readonly unknown[]) => values.slice(0, -1).some(Boolean),
});

function load(path: string): Handlebars.TemplateDelegate {
  let template = compiled.get(path);
  if (template === undefined) {
    const text = readPackageFile(`templates/${path}.hbs`);
    for (const [, partial] of text.matchAll(/\{\{#?> *([\w./-]+)/g)) {
      if (partial !== undefined) handlebars.registerPartial(partial, load(partial));
    }
    template = handlebars.compile(text, { noEscape: true, strict: true });
    compiled.set(path, template);
  }
  return template;
}

/**
 * Prints templates/PATH.hbs. Beside `data`, it sees `name`, `NAME` and `target`, the helpers
 * `{{read table "index"}}`, `{{readAt "pointer" "index" bytes}}`, `(eq a b)`, `(all a b)` and `(any a b)`,
 * and any other template as the partial `{{> PATH}}`.
 */
export function render(path: string, { name, target }: Scope, data: object = {}): string {
  return load(path)({ name, NAME: name.toUpperCase(), target, ...data });
}
