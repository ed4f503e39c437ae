// The prices.ts files: reading their numbers, and writing new ones back in place.
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Project, SyntaxKind } from "ts-morph";
import { packagePath } from "../../targets/package-root.ts";

export function priceFiles() {
  return readdirSync(packagePath("generator"), { recursive: true })
    .map((path) => `generator/${path.replaceAll("\\", "/")}`)
    .filter((path) => path.endsWith("/prices.ts") && !path.startsWith("generator/plan/"))
    .sort();
}

/**
 * A row for each trait's code, and each trait's stack. `values` is the very array that the planner reads, so a
 * plan's pieces lead back to their rows, and a change to it counts at once.
 */
export async function readPrices(paths) {
  const project = new Project({ skipFileDependencyResolution: true, skipLoadingLibFiles: true });
  const rows = [];
  for (const path of paths) {
    const lists = await import(pathToFileURL(packagePath(path)).href);
    for (const declared of project.addSourceFileAtPath(packagePath(path)).getVariableDeclarations()) {
      const call = declared.getInitializerIfKind(SyntaxKind.CallExpression);
      if (call?.getExpression().getText() !== "priceList") continue;
      call.getArguments().forEach((table, index) => {
        const kind = index === 0 ? "code" : "stack";
        for (const property of table.getProperties()) {
          const trait = property.getName();
          const values = lists[declared.getName()]({ [trait]: 1 })[0][kind];
          rows.push({ path, name: `${declared.getName()}.${trait}`, kind, values, property });
        }
      });
    }
  }
  return rows;
}

/** Each changed file's new text, by its path. Comments and layout stay. */
export function printPrices(rows) {
  const files = new Map();
  for (const { path, values, property } of rows) {
    const text = `[${values.join(", ")}]`;
    if (property.getInitializer().getText() === text) continue;
    property.setInitializer(text);
    files.set(path, property.getSourceFile());
  }
  return new Map([...files].map(([path, file]) => [path, file.getFullText()]));
}
