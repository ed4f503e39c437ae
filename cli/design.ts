import type { Command } from "commander";
import { flagWords } from "../generator/folder/command-line.ts";
import {
  DESIGN_DEFAULTS,
  DESIGN_RANGES,
  type DesignOptions,
  type DesignReport,
  design,
} from "../generator/library/design.ts";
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

function printCandidates({ candidates, fer }: DesignReport, label: string): void {
  const named = candidates.some(({ decoder }) => Object.keys(decoder).length > 0);
  const heading = named ? "decoder" : "";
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
    formatTable([
      ["code", `${label} for ${fer}`, "sent bits", "flash", "RAM", "instructions", heading],
      ...rows,
    ]),
  );
  if (candidates.some(({ estimated }) => estimated))
    console.log("Sizes are estimates: `parityforge doctor` names the compiler to install.");
  console.log(`\nTo write both ends of the first:\n${candidates[0]?.command}`);
}

async function search({ json, ...options }: Flags): Promise<void> {
  const progress = await startProgress();
  const onProgress = (fraction: number, detail: string): void =>
    process.stderr.isTTY
      ? progress.update(fraction, detail)
      : console.error(`${Math.round(100 * fraction)}% ${detail}`);
  const report = await design({ ...options, onProgress }).finally(() => progress.stop());
  if (json) return printJson(report);
  const { messageBits, channel, candidates } = report;
  const { label } = channelType(channel).parameter({ messageBits, sentBits: candidates[0]?.sentBits ?? 0 });
  printCandidates(report, label);
}

export function define(command: Command): void {
  addTargetOption(command.description("find the strongest codes that fit a chip"))
    .addOption(
      numberOption(
        "--payload <bytes>",
        "bytes in a packet; every figure then counts the whole packet",
        DESIGN_RANGES.payload,
      ),
    )
    .addOption(
      numberOption("--message-bits <k>", "bits in a message, for a bare code", DESIGN_RANGES.messageBits),
    )
    .addOption(
      numberOption(
        "--rate <r>",
        "the code's least rate, such as 1/2 (default: any from 1/4)",
        DESIGN_RANGES.rate,
      ),
    )
    .addOption(
      numberOption(
        "--sent-bytes <n>",
        "the most bytes on the air, in place of a rate",
        DESIGN_RANGES.sentBytes,
      ),
    )
    .addOption(bytesOption("--flash <bytes>", "most flash to use"))
    .addOption(bytesOption("--ram <bytes>", "most RAM to use: workspace and stack"))
    .addOption(
      choiceOption("--role <role>", "what runs on the chip", ["encoder", "decoder", "both"]).default(
        DESIGN_DEFAULTS.role,
      ),
    )
    .option("--no-finder", "the radio finds packets itself, so leave the finder out")
    .option("--channel <channel>", "the noise to compare them on", DESIGN_DEFAULTS.channel)
    .addOption(
      numberOption("--fer <rate>", "the frame error rate to reach", DESIGN_RANGES.fer).default(
        DESIGN_DEFAULTS.fer,
      ),
    )
    .addOption(
      numberOption(
        "--top <n>",
        "the most finalists to simulate (default: 4, or 2 for a packet's decoder)",
        DESIGN_RANGES.top,
      ),
    )
    .addOption(seedOption())
    .addOption(workersOption())
    .option("--json", "print JSON")
    .action(search);
  addExamples(
    command,
    "parityforge design --target stm32l031 --payload 20 --sent-bytes 48 --flash 2k",
    "parityforge design --target attiny13 --message-bits 256 --rate 1/2 --flash 256 --ram 16",
  );
}
