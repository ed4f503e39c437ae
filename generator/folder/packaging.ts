import { InputError } from "../../src/input/errors.ts";
import { formatJson } from "../../src/input/json.ts";
import type { PackageOptions } from "../choose/choose.ts";
import { type Design, hasBudget } from "../choose/choose.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { render } from "../plan/print/render.ts";
import { banner } from "./banner.ts";
import { zephyrOption } from "./clashes.ts";

const ONE_LINE = /^[^\p{Cc}\p{Zl}\p{Zp}]{1,200}$/u;

const FORMS: Readonly<Record<keyof PackageOptions, readonly [flag: string, form: RegExp, expected: string]>> =
  {
    author: ["--author", ONE_LINE, "one line of up to 200 characters"],
    url: ["--url", /^https?:\/\/[!-~]{1,200}$/, "an address such as https://example.com/uplink"],
    license: ["--license", /^[\w.+() -]{1,100}$/, "an SPDX expression such as MIT"],
    libraryVersion: [
      "--library-version",
      /^(?=.{1,20}$)\d+\.\d+\.\d+([-+][\dA-Za-z.+-]+)?$/,
      "a version such as 1.2.0",
    ],
  };

/** Names that CMake keeps for its own targets, and libraries that a link may ask for. */
const TAKEN_IN_CMAKE =
  /^(all|clean|help|install|test|package|package_source|edit_cache|rebuild_cache|c|m|gcc)$/i;

export function cmakeLibrary(name: string): string {
  return TAKEN_IN_CMAKE.test(name) ? `${name}_codec` : name;
}

/** Whether its C may be built as a shared library, for Python. */
export function isServer({ core, batches }: Design["target"]): boolean {
  return core === "host" || batches === true;
}

function checkPackageOptions(options: PackageOptions): void {
  for (const [key, [flag, form, expected]] of Object.entries(FORMS)) {
    const value = options[key as keyof PackageOptions];
    if (value !== undefined && !form.test(value))
      throw new InputError(`${flag} takes ${expected}, not ${JSON.stringify(value)}.`);
  }
}

/** One sketch, so that it builds on the smallest board: the encoder's, where there is an encoder. */
function sketchFile(chosen: Design): [string, string] {
  const has = (feature: string): boolean =>
    chosen.parts.some(({ features }) => features.some((own) => own === feature));
  const sketch = has("encode") || has("encodeStream") ? "Encode" : has("decode") ? "Decode" : "CodeId";
  const data = {
    ...interfaceOf(chosen.parts),
    banner: banner(chosen),
    // Streaming saves the codeword's RAM only where the plan was made for it.
    streams: chosen.parts[0]?.features[0] === "encodeStream",
    serial: !chosen.target.name.startsWith("attiny"),
  };
  return [`examples/${sketch}/${sketch}.ino`, render(`packaging/${sketch.toLowerCase()}.ino`, chosen, data)];
}

/** What makes a folder of C a CMake subdirectory and, for a chip, a library of Arduino, PlatformIO, Zephyr and ESP-IDF. */
export function packagingFiles(chosen: Design, paths: readonly string[]): Map<string, string> {
  const { name, code, target, options, parts } = chosen;
  checkPackageOptions(options);
  if (target.language !== "c") return new Map();
  const { author, url, license, libraryVersion: version = "1.0.0" } = options;
  const roles = parts.map(({ role }) => role).join(" and ");
  const description = `The ${roles} of a code that sends ${code.messageBits} bits as ${code.sentBits}.`;
  const data = {
    selfTest: paths.includes("extras/selftest.c"),
    flags: target.flags?.join(" "),
    option: zephyrOption(name),
    sources: paths.filter((path) => /^src\/.*\.c$/.test(path)).sort(),
    library: cmakeLibrary(name),
    server: isServer(target),
    budgeted: hasBudget(options),
    forChips: !target.batches,
    description,
    version,
    author: author ?? "Unknown",
    url,
    license,
    quotedUrl: JSON.stringify(url),
  };
  const printed = (path: string): [string, string] => [path, render(`packaging/${path}`, chosen, data)];
  if (!data.forChips) return new Map([printed("CMakeLists.txt")]);
  const platformIo = {
    name: name.replace(/_+/g, "-").replace(/-$/, ""),
    version,
    description,
    keywords: ["fec", "error-correction", "communication"],
    authors: author === undefined ? undefined : [{ name: author }],
    homepage: url,
    license,
    frameworks: "*",
    platforms: "*",
    headers: [`${name}.h`],
  };
  return new Map([
    ...["CMakeLists.txt", "library.properties", "idf_component.yml"].map(printed),
    ...["zephyr/module.yml", "zephyr/CMakeLists.txt", "zephyr/Kconfig"].map(printed),
    ["library.json", formatJson(platformIo)],
    sketchFile(chosen),
  ]);
}
