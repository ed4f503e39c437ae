import type { Command } from "commander";
import type { Candidate } from "../generator/design/search.ts";
import { flagWords, quoteWord } from "../generator/folder/command-line.ts";
import { DESIGN_DEFAULTS, DESIGN_RANGES, type DesignOptions, design } from "../generator/library/design.ts";
import { channelType } from "../src/channels/registry.ts";
import { startProgress } from "./io/progress.ts";
import { formatTable, printJson } from "./io/terminal.ts";
import {
  addExamples,
  bytesOption,
  choiceOption,
  numberOption,
  seedOption,
  workersOption,
} from "./options/common.ts";
import { addTargetOption } from "./options/generate.ts";

interface Flags extends DesignOptions {
  readonly json?: true;
}

function printCandidates(
  candidates: readonly Candidate[],
  label: string,
  { target, role, flash, ram, fer }: Flags,
): void {
  const rows = candidates.map((one) => [
    one.code,
    one.at,
    one.sentBits,
    one.flash,
    one.ram,
    one.instructions,
    flagWords(one.decoder).join(" "),
  ]);
  console.log(
    formatTable([["code", `${label} for ${fer}`, "sent bits", "flash", "RAM", "instructions", ""], ...rows]),
  );
  if (candidates.some(({ estimated }) => estimated))
    console.log("Sizes are estimates: `parityforge doctor` names the compiler to install.");
  const words = [
    candidates[0]?.code ?? "",
    ...flagWords({ target, role, flash, ram, ...candidates[0]?.decoder, name: "radio", out: "device" }),
  ];
  console.log(`\nTo write the first:\n  parityforge generate ${words.map(quoteWord).join(" ")}`);
}

async function search({ json, ...options }: Flags): Promise<void> {
  const progress = await startProgress();
  const onProgress = (fraction: number, detail: string): void =>
    process.stderr.isTTY
      ? progress.update(fraction, detail)
      : console.error(`${Math.round(100 * fraction)}% ${detail}`);
  const report = await design({ ...options, onProgress }).finally(() => progress.stop());
  if (json) return printJson(report);
  const { messageBits, rate, channel, candidates } = report;
  const { label } = channelType(channel).parameter({ messageBits, sentBits: Math.round(messageBits / rate) });
  printCandidates(candidates, label, options);
}

export function define(command: Command): void {
  addTargetOption(command.description("find the strongest codes that fit a chip"))
    .addOption(
      numberOption(
        "--message-bits <k>",
        "bits in a message",
        DESIGN_RANGES.messageBits,
      ).makeOptionMandatory(),
    )
    .addOption(
      numberOption("--rate <r>", "the least rate, such as 1/2", DESIGN_RANGES.rate).makeOptionMandatory(),
    )
    .addOption(bytesOption("--flash <bytes>", "most flash to use"))
    .addOption(bytesOption("--ram <bytes>", "most RAM to use: workspace and stack"))
    .addOption(
      choiceOption("--role <role>", "what runs on the chip", ["encoder", "decoder", "both"]).default(
        DESIGN_DEFAULTS.role,
      ),
    )
    .option("--channel <channel>", "the noise to compare them on", DESIGN_DEFAULTS.channel)
    .addOption(
      numberOption("--fer <rate>", "the frame error rate to reach", DESIGN_RANGES.fer).default(
        DESIGN_DEFAULTS.fer,
      ),
    )
    .addOption(
      numberOption("--top <n>", "the most finalists to simulate", DESIGN_RANGES.top).default(
        DESIGN_DEFAULTS.top,
      ),
    )
    .addOption(seedOption())
    .addOption(workersOption())
    .option("--json", "print JSON")
    .action(search);
  addExamples(
    command,
    "parityforge design --target attiny13 --message-bits 256 --rate 1/2 --flash 256 --ram 16",
  );
}
