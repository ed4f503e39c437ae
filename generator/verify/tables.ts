import type { Program } from "../../targets/toolchain.ts";
import type { Design } from "../choose/choose.ts";
import { assemblyScriptSources } from "../folder/assemblyscript-files.ts";
import { cFiles } from "../folder/c-files.ts";
import { contentHash, type Manifest } from "../folder/manifest.ts";
import type { Failure } from "./verify.ts";

/** A table as templates/c/tables.hbs or templates/assemblyscript/unit.ts.hbs prints it. */
const TABLE = /\bconst (?:\w+_t )?(\w+).*(?:\s+memory\.copy.*)?[{[]\s+([\s\da-fxu,-]+)[}\]]/gi;

function tablesIn(source: string): Map<string, number[]> {
  const number = (text: string): number => Number(text.replace(/u/i, ""));
  const found = source.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "").matchAll(TABLE);
  return new Map(
    Array.from(found, ([, name = "", values = ""]) => [name, (values.match(/[^\s,]+/g) ?? []).map(number)]),
  );
}

/** The numbers that a header gives its users, such as the code's id and the scale of its input. */
function constantsIn(source: string): Map<string, number> {
  const found = source.matchAll(/^\s*#\s*define\s+(\w+)\s+\(?(-?\d[\da-fx.]*)[ul]*\)?\s*$/gim);
  return new Map(Array.from(found, ([, name = "", value]) => [name, Number(value)]));
}

function printedSources(chosen: Design): ReadonlyMap<string, string> {
  return chosen.target.language === "c" ? cFiles(chosen) : assemblyScriptSources(chosen);
}

/** Whether another release wrote the folder, as this one would print its sources in another way. */
export function isOfAnotherRelease(chosen: Design, hashes: Manifest["files"]): boolean {
  return [...printedSources(chosen)].some(([path, source]) => contentHash(source) !== hashes[path]);
}

/**
 * A table entry or a header's constant that is not the model's. Frames cannot be relied on to reach every entry, so tables are also
 * compared directly. One that was renamed or resized is left to the frames.
 */
export function changedTable(
  chosen: Design,
  files: Program["files"],
  hashes: Manifest["files"],
): Failure | undefined {
  for (const [path, source] of printedSources(chosen)) {
    // Another release may have printed this file in another way.
    if (contentHash(source) !== hashes[path]) continue;
    const content = files.get(path) ?? "";
    const text = typeof content === "string" ? content : new TextDecoder().decode(content);
    const constants = constantsIn(text);
    for (const [name, value] of constantsIn(path.endsWith(".h") ? source : "")) {
      if ((constants.get(name) ?? value) === value) continue;
      return {
        kind: "table",
        field: name,
        message: `${path}: ${name} is ${constants.get(name)}, and the model has ${value}`,
      };
    }
    const present = tablesIn(text);
    for (const [name, values] of tablesIn(source)) {
      const edited = present.get(name);
      const index =
        edited?.length === values.length ? values.findIndex((value, at) => value !== edited[at]) : -1;
      if (index < 0) continue;
      const message = `${path}: entry ${index} of ${name} is ${edited?.[index]}, and the model has ${values[index]}. No test frame showed it, but another may`;
      return { kind: "table", field: name, message };
    }
  }
  return undefined;
}
