import type { Command } from "commander";
import type { GenerateOptions } from "../../generator/choose/choose.ts";
import { CHIPS } from "../../targets/chips.ts";
import { TARGETS } from "../../targets/index.ts";
import type { Target } from "../../targets/target.ts";
import { addDecoderOptions, bytesOption, choiceOption, decoderOptionsOf } from "./common.ts";

export function addTargetOption(command: Command): Command {
  const names = (targets: readonly Target[]): string => targets.map(({ name }) => name).join(", ");
  return command.requiredOption("--target <target>", `${names(TARGETS)}; or a chip: ${names(CHIPS)}`);
}

/** The options that `generate` and `size` share, which is all but --name and --out. */
export function addGenerateOptions(command: Command): Command {
  addTargetOption(command)
    .addOption(choiceOption("--role <role>", "what to write (default: both)", ["encoder", "decoder", "both"]))
    .addOption(choiceOption("--optimize <goal>", "what to favour (default: speed)", ["speed", "size"]))
    .addOption(bytesOption("--flash <bytes>", "most flash to use"))
    .addOption(bytesOption("--ram <bytes>", "most RAM to use: workspace and stack"))
    .option("--no-finder", "the radio finds packets itself, so leave the finder out of sizes and budgets")
    .option("--channel <channel>", "add a receiver for this channel, such as indel:ins=0.02,del=0.02")
    .option("--encoder-plan <plan>", "a plan by name, in place of the planner's choice")
    .option("--decoder-plan <plan>", "likewise for the decoder");
  return addDecoderOptions(command);
}

export function generateOptionsOf(command: Command, name: string): GenerateOptions {
  const { target, role, optimize, flash, ram, channel, encoderPlan, decoderPlan, finder } =
    command.opts<GenerateOptions>();
  const decoder = decoderOptionsOf(command);
  return {
    name,
    target,
    role,
    optimize,
    flash,
    ram,
    channel,
    encoderPlan,
    decoderPlan,
    decoder,
    ...(finder === false && { finder }),
  };
}
