// The generator runs in a browser but for the modules that build and run code, which it never reaches there.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const read = (path) => readFileSync(ROOT + path, "utf8").replaceAll("\r\n", "\n");

const LEFT_OUT = /^(node:|which$|xdg-basedir$|assemblyscript\/|avr8js$|tinypool$|highs$|vega)/;

/** Each of a module's names is there to be imported, and throws if it is called. */
async function emptyModule(name) {
  const names = name.startsWith("node:") || name === "xdg-basedir" ? Object.keys(await import(name)) : [];
  const exported = names.filter((key) => /^\w+$/.test(key) && key !== "default");
  return `function absent() { throw new Error(${JSON.stringify(`${name} is not in the browser.`)}); }
    export { ${["default", ...exported].map((key) => `absent as ${key}`).join(", ")} };`;
}

function packageRoot(paths) {
  const files = Object.fromEntries(paths.map((path) => [path, read(path)]));
  return `const FILES = ${JSON.stringify(files)};
    export const readPackageFile = (path) => FILES[path];
    export const packagePath = (...parts) => parts.join("/");`;
}

function templates() {
  return readdirSync(`${ROOT}templates`, { recursive: true })
    .filter((path) => path.endsWith(".hbs"))
    .map((path) => `templates/${path.replaceAll("\\", "/")}`)
    .sort();
}

const SUPPLIED = {
  // targets/package-root.ts comes in two forms, so that listing the chips does not fetch the generator's megabytes.
  "\0root-for-targets": () => packageRoot(["package.json"]),
  "\0root-for-generator": () => packageRoot([...templates(), "dist/kernels.json"]),
};

export function withoutNode() {
  return {
    name: "without-node",
    enforce: "pre",
    resolveId(name) {
      if (name.endsWith("/targets/package-root.ts")) return "\0root-for-generator";
      if (name.endsWith("/package-root.ts")) return "\0root-for-targets";
      return LEFT_OUT.test(name) ? `\0${name}` : undefined;
    },
    load(id) {
      if (Object.hasOwn(SUPPLIED, id)) return SUPPLIED[id]();
      return id.startsWith("\0") && LEFT_OUT.test(id.slice(1)) ? emptyModule(id.slice(1)) : undefined;
    },
  };
}
