import type { Command } from "commander";
import type { GenerateOptions } from "../generator/choose/choose.ts";
import { type Brief, type Candidate, searchCodes } from "../generator/design/search.ts";
import { flagWords, quoteWord } from "../generator/folder/command-line.ts";
import { channelAt, channelType, resolveChannel } from "../src/channels/registry.ts";
import { findTarget } from "../targets/index.ts";
import { readFileIfPresent } from "./io/files.ts";
import { startProgress } from "./io/progress.ts";
import { formatTable, printJson } from "./io/terminal.ts";
import {
  addExamples,
  bytesOption,
  choiceOption,
  integerOption,
  numberOption,
  seedOption,
  workersOption,
} from "./options/common.ts";
import { addTargetOption } from "./options/generate.ts";

interface Flags
  extends Omit<Brief, "options" | "file">,
    Pick<GenerateOptions, "target" | "role" | "flash" | "ram"> {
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
    ...flagWords({ target, role, flash, ram, name: "radio", out: "device" }),
  ];
  console.log(`\nTo write the first:\n  parityforge generate ${words.map(quoteWord).join(" ")}`);
}

async function design(flags: Flags): Promise<void> {
  const { target, role, flash, ram, channel, messageBits, rate, fer } = flags;
  findTarget(target);
  const size = { messageBits, sentBits: Math.round(messageBits / rate) };
  const { label, clean } = channelType(channel).parameter(size);
  resolveChannel(channelAt(channel, size, clean), size, readFileIfPresent);

  const progress = await startProgress();
  const report = (fraction: number, detail: string): void =>
    process.stderr.isTTY
      ? progress.update(fraction, detail)
      : console.error(`${Math.round(100 * fraction)}% ${detail}`);
  const options = { name: "codec", target, role, flash, ram };
  const candidates = await searchCodes({ ...flags, options, file: readFileIfPresent }, report).finally(() =>
    progress.stop(),
  );
  if (flags.json) printJson({ target, role, messageBits, rate, channel, fer, candidates });
  else printCandidates(candidates, label, flags);
}

export function define(command: Command): void {
  addTargetOption(command.description("find the strongest codes that fit a chip"))
    .addOption(integerOption("--message-bits <k>", "bits in a message", 1, 65_536).makeOptionMandatory())
    .addOption(
      numberOption("--rate <r>", "the least rate, such as 1/2", {
        min: 0.02,
        max: 0.99,
      }).makeOptionMandatory(),
    )
    .addOption(bytesOption("--flash <bytes>", "most flash to use"))
    .addOption(bytesOption("--ram <bytes>", "most RAM to use: workspace and stack"))
    .addOption(
      choiceOption("--role <role>", "what runs on the chip", ["encoder", "decoder", "both"]).default(
        "encoder",
      ),
    )
    .option("--channel <channel>", "the noise to compare them on", "awgn")
    .addOption(
      numberOption("--fer <rate>", "the frame error rate to reach", { min: 1e-7, max: 0.5 }).default(1e-3),
    )
    .addOption(integerOption("--top <n>", "the most finalists to simulate", 1, 50).default(4))
    .addOption(seedOption())
    .addOption(workersOption())
    .option("--json", "print JSON")
    .action(design);
  addExamples(
    command,
    "parityforge design --target attiny13 --message-bits 256 --rate 1/2 --flash 256 --ram 16",
  );
}
