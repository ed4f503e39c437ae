// An offer as the link that `link` would build from it.
import { channelAt, channelType } from "../../src/channels/registry.ts";
import { SweptParameter } from "../../src/channels/swept-parameter.ts";
import { flagOf } from "../../src/core/decoding/options.ts";
import { InputError, UnmetError, unlessRefused } from "../../src/input/errors.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { type GenerateOptions, hasBudget } from "../choose/choose.ts";
import { emittableChannel } from "../compiled/receiver/receiver.ts";
import { flagWords, quoteWord } from "../folder/command-line.ts";
import { type Attempt, fitAsAsked } from "../size/budget.ts";
import { chooseDesign } from "../size/choice.ts";
import { measureDesign } from "../size/measure.ts";
import { quickerDecoders } from "../size/plans.ts";
import type { DesignGoal } from "./goal.ts";
import type { Offer } from "./offers.ts";

const DIRECTIONS = { encoder: undefined, decoder: "downlink", both: "both" } as const;

/** The CHANNEL whose receiver the link needs, where plain LLRs will not do. Any setting will serve for an estimate. */
export function receiverChannel(
  { channel, file }: DesignGoal,
  { code }: SourcedCode,
  at?: number,
): string | undefined {
  if (!channelType(channel).nonGaussian) return undefined;
  const text = channelAt(channel, code, at ?? new SweptParameter(channel, code, file).setting(0.5));
  return unlessRefused(() => emittableChannel(text, code)) && text;
}

export function deviceRequest(goal: DesignGoal, sourced: SourcedCode, at?: number): GenerateOptions {
  const { options } = goal;
  return options.role === "encoder" ? options : { ...options, channel: receiverChannel(goal, sourced, at) };
}

/** Builds the device's end as `link` would, but never weakens its decoder. */
export async function buildDevice(goal: DesignGoal, { sent, decoder }: Offer, at?: number): Promise<Attempt> {
  const request = { ...deviceRequest(goal, sent, at), ...(goal.options.role !== "encoder" && { decoder }) };
  try {
    if (hasBudget(request)) return await fitAsAsked(sent, request);
    const { design, fit } = await chooseDesign(sent, request);
    return { fit: fit ?? { design, change: {}, size: await measureDesign(design, { quick: true }) } };
  } catch (error) {
    if (error instanceof UnmetError || error instanceof InputError) return {};
    throw error;
  }
}

export function linkCommand(goal: DesignGoal, { bare, sent, decoder }: Offer, at: number): string {
  const { target, role, flash, ram, finder, name } = goal.options;
  // Left to itself, a link's device takes a quicker decoder where its code has one.
  const mayChange =
    role !== "encoder" && quickerDecoders().some((one) => unlessRefused(() => sent.code.createDecoder(one)));
  const chosen = { ...(mayChange && { decoder: sent.code.createDecoder({}).settings.decoder }), ...decoder };
  const keys = [
    ...(goal.payload === undefined ? ["packet=none"] : []),
    ...(finder === false ? ["device.finder=no"] : []),
    ...Object.entries(chosen).map(([key, value]) => `device.${flagOf(key).slice(2)}=${value}`),
  ];
  const flags = flagWords({
    code: bare.code.name,
    name,
    device: target,
    direction: DIRECTIONS[role],
    flash,
    ram,
    payload: goal.payload,
    channel: receiverChannel(goal, sent, at),
  });
  return ["parityforge", "link", ...flags, ...keys.flatMap((key) => ["--set", key])].map(quoteWord).join(" ");
}
