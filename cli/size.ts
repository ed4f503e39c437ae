import type { Command } from "commander";
import { checkName } from "../generator/choose/name.ts";
import { type SizeReport, sizeReport } from "../generator/library/size.ts";
import { chooseDesign, describeChoice } from "../generator/size/choice.ts";
import { type FunctionSize, functionLabel, type Size } from "../generator/size/measure.ts";
import { describeOverflow } from "../generator/size/overflow.ts";
import { sizePage } from "../generator/size/page.ts";
import { InputError } from "../src/input/errors.ts";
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
  readonly clock?: number;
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

/** Such as 16MHz, 32.768k or 8e6. */
function parseClock(text: string): number {
  const [, count = text, unit = ""] = /^([\d.e]+) ?([kmg]?)(?:hz)?$/i.exec(text) ?? [];
  const hertz = Number(count) * ({ k: 1e3, m: 1e6, g: 1e9 }[unit.toLowerCase()] ?? 1);
  if (hertz >= 1000 && hertz <= 1e11) return hertz;
  throw new InputError(`--clock takes a frequency such as 16MHz or 8e6, not ${JSON.stringify(text)}.`);
}

function describeTime({ clock, ...size }: SizeReport): string[] {
  if (clock === undefined) return [];
  const about = size.estimatedFields.includes("cycles") ? "about " : "";
  return (["encoder", "decoder"] as const).flatMap((role) => {
    const { milliseconds, worstMilliseconds, bitsPerSecond } = size[role] ?? {};
    if (bitsPerSecond === undefined) return [];
    return `At ${clock / 1e6} MHz, the ${role} takes ${about}${milliseconds} ms a frame (${worstMilliseconds} ms at worst): ${bitsPerSecond.toLocaleString("en-US")} bits a second.`;
  });
}

function describeSize(size: SizeReport): string {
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
  const overflow = size.chip && describeOverflow(size, size.chip);
  return [
    formatTable([["", ...heading], ...roles, ...(size.encoder && size.decoder ? [row("both", size)] : [])]),
    "",
    `Bytes, and time for one frame. RAM includes the stack.${marks}`,
    `Method: ${size.method}`,
    ...describeTime(size),
    ...(overflow === undefined ? [] : [`It does not fit: ${overflow}`]),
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
  const figures = await sizeReport(choice, tools, flags.clock);
  if (page !== undefined)
    await writeOutput(page, await sizePage(chosen, figures, await surveyPlans(chosen, tools)));
  if (page === "-") return;
  if (flags.json) printJson(figures);
  else console.log([describeSize(figures), ...describeChoice(choice), ...figures.notes].join("\n"));
  if (page !== undefined) console.error(`Wrote ${page}.`);
}

export function define(command: Command): void {
  addCodeArgument(command.description("measure a code's flash, RAM and time on a target"));
  addBuildOptions(addGenerateOptions(command))
    .option("--name <name>", "the prefix of every symbol", "codec")
    .option(
      "--clock <hertz>",
      "such as 16MHz, for times in milliseconds (default: the chip's usual one)",
      parseClock,
    )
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
    "parityforge size ccsds-tc128 --target atmega328p --flash 4k --ram 600 --html size.html",
  );
}
