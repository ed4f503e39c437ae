import { readPackageFile } from "../../../targets/package-root.ts";
import { type Declaration, type KernelLibrary, LIBRARY_FILE, type Reference } from "./library.ts";

let library: KernelLibrary | undefined;

export function liftedDeclarations(): readonly Declaration[] {
  library ??= JSON.parse(readPackageFile(LIBRARY_FILE)) as KernelLibrary;
  return library.declarations;
}

export function findKernel(name: string): Declaration {
  const found = liftedDeclarations().find((declaration) => declaration.exported && declaration.name === name);
  if (found === undefined) throw new Error(`no kernel exports ${name}`);
  return found;
}

/** What a name in the body of `user` stands for. */
export function findUsed(user: Declaration, name: string): Declaration | undefined {
  const used = user.uses.find((reference) => reference.name === name);
  return used && liftedDeclarations().find((item) => item.name === name && item.module === used.module);
}

/** Import statements for `references`, whose modules lie in `folder`. */
export function importLines(references: readonly Reference[], folder: string): string {
  const byModule = new Map<string, Set<string>>();
  for (const { module, name } of references)
    byModule.set(module, (byModule.get(module) ?? new Set()).add(name));
  return [...byModule]
    .map(([module, names]) => `import { ${[...names].sort().join(", ")} } from "${folder}/${module}";\n`)
    .join("");
}

/** The text of each kernel module, holding only the named kernels and what they use. */
export function linkKernels(names: readonly string[]): Map<string, string> {
  const all = names.length === 0 ? [] : liftedDeclarations();
  const needed = new Set(names.map(findKernel));
  // A set's iterator also visits what is added on the way.
  for (const { uses } of needed) {
    for (const used of all) {
      if (uses.some(({ module, name }) => module === used.module && name === used.name)) needed.add(used);
    }
  }
  const modules = new Map<string, string>();
  for (const module of new Set([...needed].map((declaration) => declaration.module))) {
    const own = all.filter((declaration) => declaration.module === module && needed.has(declaration));
    const foreign = own.flatMap(({ uses }) => uses).filter((used) => used.module !== module);
    modules.set(
      module,
      `${importLines(foreign, ".")}\n${own.map(({ text }) => text).join("\n\n")}\n`.trimStart(),
    );
  }
  return modules;
}
