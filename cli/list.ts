import type { Command } from "commander";
import { InputError } from "../src/input/errors.ts";
import { FAMILIES } from "../src/registry/families.ts";
import { formatTable, printJson } from "./io/terminal.ts";
import { addExamples } from "./options/common.ts";

function list(filter: string, json: boolean): void {
  const codes = FAMILIES.flatMap((family) =>
    family.list().map((listing) => ({ ...listing, family: family.name })),
  ).filter(({ code, family, summary }) =>
    `${code} ${family} ${summary}`.toLowerCase().includes(filter.toLowerCase()),
  );
  if (codes.length === 0) {
    throw new InputError(`no code matches ${JSON.stringify(filter)}. \`parityforge list\` shows them all.`);
  }
  if (json) {
    printJson(codes);
    return;
  }
  const named = codes.filter(({ code }) => !code.includes(":"));
  const recipes = codes.filter(({ code }) => code.includes(":"));
  const tables = [
    [
      ["code", "message bits", "sent bits", ""],
      ...named.map(({ code, messageBits = "", sentBits = "", summary }) => [
        code,
        messageBits,
        sentBits,
        summary,
      ]),
    ],
    [["recipe, for example", ""], ...recipes.map(({ code, summary }) => [code, summary])],
    [
      ["family", "--decoder"],
      ...FAMILIES.filter(
        ({ name, decoders }) => decoders.length > 0 && codes.some(({ family }) => family === name),
      ).map(({ name, decoders }) => [name, decoders.map((decoder) => decoder.name).join(", ")]),
    ],
  ];
  console.log(
    tables
      .filter((rows) => rows.length > 1)
      .map(formatTable)
      .join("\n\n"),
  );
}

export function define(command: Command): void {
  command
    .description("list the catalogue of codes, the recipes that construct others, and their decoders")
    .argument("[word]", "show only the codes whose name, family or description holds this word", "")
    .option("--json", "print JSON")
    .action((word: string, { json }: { json?: boolean }) => list(word, json === true));
  addExamples(command, "parityforge list", "parityforge list ccsds");
}
