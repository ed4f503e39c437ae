// What the manual lets users' programs and scripts rest on. It may grow, and nothing in it may go.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import ts from "typescript";
import { expect, test } from "vitest";
import { COMMANDS } from "../../cli/commands.ts";
import { loaderFiles } from "../../generator/folder/assemblyscript-files.ts";
import { cFiles } from "../../generator/folder/c-files.ts";
import { packagePath } from "../../targets/package-root.ts";
import { parityforge, scratch } from "../support/cli.ts";
import { designOf, needTarget } from "../support/emitted.ts";
import { outputOf } from "../support/in-process.ts";
import { namesCSymbol, namesOption, namesWord } from "../support/manual.ts";
import { expectPinned } from "../support/pinned.ts";

const PACKAGE = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));

function exportsOf(entry, path) {
  const program = ts.createProgram([path], {
    module: ts.ModuleKind.NodeNext,
    types: [],
    lib: ["lib.es2023.d.ts"],
  });
  const checker = program.getTypeChecker();
  const isOurs = (symbol) =>
    symbol.declarations?.some((node) => !program.isSourceFileDefaultLibrary(node.getSourceFile()));
  const parametersOf = (symbol) =>
    checker
      .getNonNullableType(checker.getTypeOfSymbol(symbol))
      .getCallSignatures()
      .map((call) => `(${call.parameters.map(({ name }) => name).join(", ")})`)
      .join("");
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
    .flatMap((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isOurs);
      return [
        `${entry} ${alias.name}${parametersOf(symbol)}`,
        ...members.map((member) => `${entry} ${alias.name}.${member.name}${parametersOf(member)}`),
      ];
    });
}

test("the package's exports stay, and the manual names each", () => {
  const entries = Object.entries(PACKAGE.exports).filter(([, entry]) => entry.types);
  const lines = entries.flatMap(([name, { types }]) =>
    exportsOf(join("parityforge", name), packagePath(types)),
  );
  expectPinned("exports", lines, (line) => {
    const [, type, member] = /^\S+ (\w+)(?:\.(\w+))?/.exec(line);
    return member === undefined || (/Options|Settings/.test(type) ? namesOption : namesWord)(member);
  });
  const manual = readFileSync(packagePath("docs", "library.md"), "utf8");
  const names = new Set(lines.map((line) => /^\S+ (\w+)/.exec(line)[1]));
  expect([...names].filter((name) => !new RegExp(`\`${name}\\b`).test(manual))).toEqual([]);
});

async function allCommands() {
  const program = new Command("parityforge");
  for (const [name, load] of Object.entries(COMMANDS)) (await load()).define(program.command(name));
  const below = (command, path) =>
    command.commands.flatMap((own) => [
      [`${path} ${own.name()}`, own],
      ...below(own, `${path} ${own.name()}`),
    ]);
  return below(program, "parityforge");
}

test("commands, flags and their choices stay", async () => {
  const lines = (await allCommands()).flatMap(([path, command]) => [
    path,
    ...command.options.flatMap(({ short, long, argChoices = [] }) =>
      [short, long, ...argChoices.map((choice) => `${long} ${choice}`)]
        .filter(Boolean)
        .map((flag) => `${path} ${flag}`),
    ),
  ]);
  expectPinned("commands", lines);
});

test("every command's help has an example, made of flags that exist", async () => {
  const commands = await allCommands();
  for (const [path, command] of commands) {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    const examples = help.split(/^Examples?:$/m)[1]?.match(new RegExp(`${path}\\b[^|\\n]*`, "g"));
    expect(examples, path).toBeTruthy();
    for (const example of examples) {
      const [, named] = commands.findLast(([name]) => `${example} `.startsWith(`${name} `));
      const known = named.options.flatMap(({ short, long }) => [short, long]);
      expect(known, example).toEqual(expect.arrayContaining(example.match(/(?<= )--?[a-z][\w-]*/g) ?? []));
    }
  }
});

test.for([
  ["genrate", "generate"],
  ["analyze treshold", "threshold"],
  ["inspect ft8 --jsn", "--json"],
  ["inspect ccsds-tc12", "ccsds-tc128"],
  ["inspect ft8 --target cortex-mo", "cortex-m0"],
  ["inspect gallager:n=12,j=3,k=6,sed=1", "seed"],
  ["simulate ft8 --channel awng --at 1", "awgn"],
  ["decode ft8 --decoder minsum", "min-sum"],
])("the typo in `%s` gets the suggestion %s", ([line, meant]) => {
  const { status, stderr } = parityforge(line.split(" "));
  expect([status, stderr.replaceAll('"', "")]).toEqual([
    2,
    expect.stringContaining(`Did you mean ${meant}?`),
  ]);
});

/** Keys that are data, such as degrees and file names, are left out. */
function fieldsOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value)
    .filter(([key]) => /^[a-z][A-Za-z\d]*$/.test(key))
    .flatMap(([key, item]) => [`${path}.${key}`, ...fieldsOf(item, `${path}.${key}`)]);
}

const SIMULATE = "--frames 4 --engine model --workers 1";
const JSON_COMMANDS = [
  "list ft8 --json",
  "doctor --json",
  ...["ccsds-tc128", "conv-k7", "rs:n=15,k=11", "raptor:k=20", "packet:code=ft8"].map(
    (code) => `inspect ${code} --json`,
  ),
  "size ccsds-tc128 --target cortex-m0 --role encoder --json",
  "verify folder --frames 2 --json",
  "vectors ccsds-tc128 --frames 1 --iterations 1",
  "decode hamming:m=3 word.txt --format bits -o out.txt --report -",
  `simulate ft8 --at 2 ${SIMULATE} --json`,
  `simulate syndrome:code=ft8,share=0.5 --channel bsc:p=0.02 ${SIMULATE} --json`,
  "design --target avr --message-bits 8 --rate 1/2 --fer 0.2 --top 1 --json",
  "tune gallager:n=48,j=3,k=6 --decoder gallager-b --channel bsc --fer 0.2 --errors 10 --json",
  "channel fit trace.txt --json",
  "channel inspect indel:ins=0.02,del=0.02 --json",
  "fountain receive packets -o copy.txt --json",
  "fountain evolve lt:k=100,n=400 --channel bsc:p=0.1 --iterations 1 --json",
  "analyze threshold --ensemble j=3,k=6 --json",
  "analyze evolve --ensemble j=3,k=6 --channel bec:p=0.3 --json",
  "analyze exit --ensemble j=3,k=6 --channel bec:p=0.3 --json",
  "analyze optimize --rate 1/2 --channel bec --max-degree 4 --json",
  "analyze distance --ensemble j=3,k=6 --json",
  "analyze bounds --ensemble j=3,k=6 --channel bsc --at 0.05 --json",
  "analyze capacity ccsds-tc128 --channel bsc:p=0.05 --json",
  "analyze noise --channel polya:rho=0.05,delta=2 --length 4 --json",
  "analyze codewords hamming:m=3 --json",
  "analyze trapping-sets gallager:n=48,j=3,k=6 --trials 20 --json",
];

test("JSON fields stay", async (context) => {
  needTarget(context, { target: "cortex-m0" });
  const cwd = scratch(context);
  const run = (line) => outputOf(line.split(" "), cwd);
  writeFileSync(join(cwd, "word.txt"), "1000100\n");
  writeFileSync(join(cwd, "trace.txt"), `${"0".repeat(40)}1101\n`.repeat(20));
  await run("generate hamming:m=3 --target cortex-m0 --role encoder --name demo --out folder");
  await run("fountain send trace.txt --symbol-size 100 --count 30 --out packets");
  const lines = [];
  for (const line of JSON_COMMANDS) {
    const [command] = /^((analyze|channel|fountain) )?\S+/.exec(line);
    lines.push(...fieldsOf(JSON.parse(await run(line))).map((field) => `${command} ${field}`));
  }
  expectPinned("json-fields", lines, (line) =>
    line
      .match(/(?<=\.)\w+/g)
      .every((key, depth, path) => (path[depth - 1] === "decoder" ? namesOption : namesWord)(key)),
  );
});

const EMITTED = [
  ["ccsds-tc128", "c99"],
  ["ccsds-tc128", "avx2"],
  ["ccsds-tc128", "wasm"],
  ["ccsds-tc128", "wasm-simd"],
  ...["c99", "wasm"].flatMap((target) => [
    ...["rs:n=15,k=11", "conv-k7", "conv-k7:end=stream", "icg:bits=60,checks=12", "packet:code=ft8"].map(
      (code) => [code, target],
    ),
    ["raptor:k=20", target],
    ["raptor:k=20,symbol-size=4", target],
    ["lorawan-ts004-v2:fragments=20,size=4,parity=8", target],
    ["marker:code=ft8", target, { channel: "indel:ins=0.01,del=0.01" }],
    ["syndrome:code=ft8", target, { role: target === "c99" ? "encoder" : "both" }],
  ]),
];

test("the emitted functions, types and macros stay", () => {
  const lines = EMITTED.flatMap(([code, target, options]) => {
    const chosen = designOf(code, { target, ...options });
    const isC = chosen.target.language === "c";
    const text = (isC ? cFiles(chosen).get("src/demo.h") : loaderFiles(chosen).get("index.d.ts"))
      .replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, "")
      .replace(/\s+/g, " ");
    const pattern = isC
      ? /[\w*]+ \*?demo_\w+\([^)]*\)|(?<=#define )DEMO_\w+|(?<=\} )demo_\w+/g
      : /\w+\??(?:\([^)]*\))?: [^;{]+(?=;)/g;
    return text.match(pattern).map((item) => `${code} ${target}: ${item}`);
  });
  expectPinned("emitted-api", lines, (line) => {
    const item = line.slice(line.indexOf(": ") + 2);
    const [symbol] = /\bdemo_\w+(?=\(|$)/i.exec(item) ?? [];
    return symbol === undefined ? namesWord(/^\w+/.exec(item)[0]) : namesCSymbol(symbol);
  });
});
