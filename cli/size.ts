import type { Command } from "commander";
import { checkName } from "../generator/choose/name.ts";
import { chooseDesign, describeChoice } from "../generator/size/choice.ts";
import { type FunctionSize, functionLabel, measureDesign, type Size } from "../generator/size/measure.ts";
import { sizePage } from "../generator/size/page.ts";
import { InputError } from "../src/input/errors.ts";
import type { Target } from "../targets/target.ts";
import { checkWritable, writeOutput } from "./io/files.ts";
import { type Cell, formatTable, printJson } from "./io/terminal.ts";
import { addBuildOptions, buildOptionsOf } from "./options/build.ts";
import { addCodeArgument, type CodeFlags, loadCode } from "./options/code.ts";
import { addExamples } from "./options/common.ts";
import { addGenerateOptions, generateOptionsOf } from "./options/generate.ts";
import { surveyPlans } from "./size/survey.ts";

interface Flags extends CodeFlags {
  readonly name: string;
  readonly estimate?: true;
  readonly html?: string | true;
  readonly json?: true;
}

const COLUMNS = {
  flash: "flash",
  ram: "RAM",
  stack: "stack",
  instructions: "instructions",
  cycles: "cycles",
  worstInstructions: "worst instructions",
  worstCycles: "worst cycles",
} as const;

function describeSize({ memory }: Target, size: Size): string {
  const keys = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const row = (label: string, figures: FunctionSize | Size): Cell[] => [
    label,
    ...keys.map((key) => figures[key]),
  ];
  const roles = (["encoder", "decoder"] as const).flatMap((role) => {
    const main = size[role];
    if (main === undefined) return [];
    return [
      row(`${role} (${main.plan}): ${functionLabel(main)}`, main),
      ...main.others.map((other) => row(`  or ${other.function}`, other)),
    ];
  });
  const heading = keys.map((key) => `${size.estimatedFields.includes(key) ? "~" : ""}${COLUMNS[key]}`);
  const marks = size.estimatedFields.length > 0 ? " ~ marks an estimate." : "";
  const tooLarge = memory !== undefined && (size.flash > memory.flash || size.ram > memory.ram);
  return [
    formatTable([["", ...heading], ...roles, ...(size.encoder && size.decoder ? [row("both", size)] : [])]),
    "",
    `Bytes, and time for one frame. RAM includes the stack.${marks}`,
    `Method: ${size.method}`,
    ...(tooLarge
      ? [`This is more than the chip's ${memory.flash} bytes of flash and ${memory.ram} of RAM.`]
      : []),
  ].join("\n");
}

async function size(text: string, flags: Flags, command: Command): Promise<void> {
  const request = generateOptionsOf(command, checkName(flags.name));
  const page = flags.html === true ? "size.html" : flags.html;
  if (page !== undefined) checkWritable(page);
  if (page === "-" && flags.json)
    throw new InputError("--html - and --json would share standard output. Name a file.");
  const tools = { ...buildOptionsOf(command), estimate: flags.estimate };
  const choice = await chooseDesign(loadCode(text, flags), request, tools);
  const chosen = choice.design;
  const figures = await measureDesign(chosen, { ...tools, allFunctions: true });
  if (page !== undefined)
    await writeOutput(page, await sizePage(chosen, figures, await surveyPlans(chosen, tools)));
  if (page === "-") return;
  if (flags.json)
    printJson({ code: chosen.code.name, target: chosen.target.name, ...figures, decoderLoss: choice.loss });
  else console.log([describeSize(chosen.target, figures), ...describeChoice(choice)].join("\n"));
  if (page !== undefined) console.error(`Wrote ${page}.`);
}

export function define(command: Command): void {
  addCodeArgument(command.description("measure a code's flash, RAM and time on a target"));
  addBuildOptions(addGenerateOptions(command))
    .option("--name <name>", "the prefix of every symbol", "codec")
    .option("--estimate", "answer at once, with no compiler")
    .option(
      "--html [file]",
      "also write a page of where each byte goes, and of every plan (default: size.html)",
    )
    .option("--json", "print JSON")
    .action(size);
  addExamples(
    command,
    "parityforge size ccsds-tc512 --target cortex-m0 --role encoder --optimize size",
    "parityforge size ccsds-tc128 --target avr --flash 4k --ram 600 --html size.html",
  );
}
