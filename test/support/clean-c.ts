// Holds emitted C to the promises of docs/emitted-code.md. Arguments are as for emitted.ts.
import { readFileSync } from "node:fs";
import { cFiles } from "../../generator/folder/c-files.ts";
import { Scratch } from "../../targets/build/scratch.ts";
import { execute } from "../../targets/build/tools.ts";
import { packagePath } from "../../targets/package-root.ts";
import { designOf } from "./emitted.ts";
import { needTool } from "./needs.ts";

const WARNINGS = ["-Wall", "-Wextra", "-Wconversion", "-Wsign-conversion", "-Wshadow", "-pedantic"];
const LANGUAGES = [
  ["-xc", "-std=c99"],
  ["-xc++", "-std=c++11"],
];

const GCC = ["gcc", "gcc g++"];
const CLANG = ["clang", "clang"];
const AVR_GCC = ["avr-gcc", "gcc-avr avr-libc", "-mmcu=atmega328p"];
const COMPILERS = {
  c99: [GCC, CLANG, AVR_GCC],
  avr: [GCC, CLANG, AVR_GCC],
  attiny13: [GCC, CLANG, AVR_GCC],
  neon: [
    ["aarch64-linux-gnu-gcc", "gcc-aarch64-linux-gnu"],
    [...CLANG, "--target=aarch64-linux-gnu"],
  ],
};

function inScratch(code, options, use) {
  const files = cFiles(designOf(code, options));
  const sources = [...files.keys()].filter((path) => path.endsWith(".c"));
  return Scratch.with(files, (scratch) =>
    use((command) => execute([...command, ...sources], { cwd: scratch.path(".") })),
  );
}

function fail(code, options, findings) {
  throw new Error(`${code.source?.text ?? code} ${JSON.stringify(options)}:\n${findings.slice(0, 4000)}`);
}

/** gcc, clang and, where the target may be an AVR, avr-gcc: as C99 and as C++. */
export function expectNoWarnings(context, code, options) {
  const compilers = COMPILERS[options.target] ?? [GCC, CLANG];
  for (const [compiler, packages] of compilers) needTool(context, compiler, packages);
  return inScratch(code, options, (run) => {
    for (const [compiler, , ...flags] of compilers) {
      // Debian's cross gcc comes without C++.
      for (const language of compiler.startsWith("aarch64") ? LANGUAGES.slice(0, 1) : LANGUAGES) {
        // Some of gcc's warnings come only from its optimiser.
        const depth = compiler !== "clang" && language[0] === "-xc" ? ["-Os", "-S"] : ["-fsyntax-only"];
        const { status, stderr } = run([compiler, ...flags, ...language, ...WARNINGS, ...depth]);
        if (status !== 0 || stderr !== "") fail(code, options, `${compiler} ${language[1]}\n${stderr}`);
      }
    }
  });
}

/** The rules in the manual's table of deviations. */
export function listedDeviations() {
  const manual = readFileSync(packagePath("docs", "emitted-code.md"), "utf8");
  return Array.from(manual.matchAll(/^\| (\d+\.\d+) +\|/gm), ([, rule]) => rule);
}

/** What cppcheck and its MISRA addon find, as {rule, text}. It takes about 2 s. */
export function misraFindings(context, code, options) {
  needTool(context, "cppcheck", "cppcheck python3");
  return inScratch(code, options, (run) => {
    const flags = [
      "--addon=misra",
      "--std=c99",
      "--quiet",
      "-U__cplusplus",
      // Each set of these that is left open is checked as a program of its own.
      ...["__AVR__", "__SDCC", "ESP8266", "ARDUINO_ARCH_ESP8266"].map((macro) => `-U${macro}`),
      "--template={id} {file}:{line}: {code}",
    ];
    const { status, stdout, stderr } = run(["cppcheck", ...flags]);
    if (status !== 0 || stdout.length > 0) fail(code, options, `${stdout}${stderr}`);
    return Array.from(stderr.matchAll(/^(?:misra-c2012-)?(\S+) \S+:\d+:.*/gm), ([text, rule]) => ({
      rule,
      text,
    }));
  });
}

export async function expectMisra(context, code, options) {
  const listed = listedDeviations();
  // cppcheck drops the brackets round the middle operand of `?:`, and then misses them.
  const isMisread = ({ rule, text }) => rule === "12.1" && /\? \(.*\) :|^\S+ \S+\s+\(.*\) :/.test(text);
  const unlisted = (await misraFindings(context, code, options)).filter(
    (found) => !listed.includes(found.rule) && !isMisread(found),
  );
  if (unlisted.length > 0) fail(code, options, unlisted.map(({ text }) => text).join("\n"));
}
