import { formatJson } from "../../src/input/json.ts";
import { asconfigOptions, compileAssemblyScript } from "../../targets/assemblyscript.ts";
import type { Design } from "../choose/choose.ts";
import { assemblyScriptSources, ENTRY, loaderFiles } from "./assemblyscript-files.ts";
import { cFiles } from "./c-files.ts";
import { goldenFiles } from "./extras.ts";
import { MANIFEST, printManifest } from "./manifest.ts";
import { packagingFiles } from "./packaging.ts";
import { pythonFiles } from "./python.ts";

/** Contents by path, with `/` between folders. */
export type Files = Map<string, string | Uint8Array>;

async function webAssemblyFiles(chosen: Design): Promise<Files> {
  const { name, target } = chosen;
  const options = { simd: target.vector !== undefined };
  const sources = assemblyScriptSources(chosen);
  const asconfig = {
    entries: [ENTRY],
    options: { ...asconfigOptions(options), outFile: `${name}.wasm` },
  };
  const manifest = {
    name: name.toLowerCase(),
    private: true,
    type: "module",
    main: "index.js",
    types: "index.d.ts",
  };
  return new Map<string, string | Uint8Array>([
    ...sources,
    ...loaderFiles(chosen),
    [`${name}.wasm`, await compileAssemblyScript(sources, ENTRY, options)],
    ["asconfig.json", formatJson(asconfig)],
    ["package.json", formatJson(manifest)],
  ]);
}

/** The codec alone: C sources, or AssemblyScript with its built module and loader. */
export async function codecFiles(chosen: Design): Promise<Files> {
  return chosen.target.language === "c" ? cFiles(chosen) : webAssemblyFiles(chosen);
}

/** A whole output folder. */
export async function printFiles(chosen: Design): Promise<Files> {
  const files: Files = new Map([...(await codecFiles(chosen)), ...goldenFiles(chosen)]);
  const header = files.get(`src/${chosen.name}.h`);
  if (typeof header === "string")
    for (const [path, text] of pythonFiles(chosen, header)) files.set(path, text);
  for (const [path, text] of packagingFiles(chosen, [...files.keys()]))
    if (!files.has(path)) files.set(path, text);
  return files.set(MANIFEST, printManifest(chosen, files));
}
