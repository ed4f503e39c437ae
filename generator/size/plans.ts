import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { unlessRefused } from "../../src/input/errors.ts";
import { DECODERS } from "../../src/registry/decoders.ts";
import type { Target } from "../../targets/target.ts";
import { type Design, listParts, partFor } from "../choose/choose.ts";
import { EMITTERS } from "../choose/emitters.ts";
import type { Part, Role } from "../plan/part.ts";
import { TestFrames } from "../plan/probes/frames.ts";
import { estimateFigures } from "./estimate.ts";

/** A decoder's options, and every plan that builds it. */
export interface DecoderChoice {
  /** What was changed from the user's options. Empty for the decoder that they asked for. */
  readonly change: DecoderOptions;
  readonly parts: readonly Part[];
}

const NARROWER: readonly DecoderOptions[] = [6, 5, 4, 3].map((bits) => ({ bits }));

/** Options that mean nothing at another width, or to another decoder. */
const FORMAT_OPTIONS = [
  "bits",
  "llrBits",
  "checkBits",
  "posteriorBits",
  "llrScale",
  "llrMax",
  "checkMax",
  "offset",
];

/** Those of every family, since a code may nest one of another. */
function simplerDecoders(): DecoderOptions[] {
  return EMITTERS.flatMap((emitter) => emitter.simplerDecoders ?? []);
}

/** The ways to make one decoder smaller, strongest first. Most decoders refuse some of them. */
export function narrowings(): DecoderOptions[] {
  return [...NARROWER, ...simplerDecoders().filter(({ decoder }) => decoder === undefined)];
}

/** The decoders that do much less work on a chip, for a little loss. Most codes refuse them. */
export function quickerDecoders(): DecoderOptions[] {
  return DECODERS.filter(({ suits }) => suits === "chips").map(({ name }) => ({ decoder: name }));
}

/** Whether the user has left the decoder's number formats open. */
export function mayChangeFormat(given: DecoderOptions = {}): boolean {
  return !Object.keys(given).some((key) => FORMAT_OPTIONS.includes(key));
}

/** Every plan for a role that the design has, or only the one that the user named. */
export function plansOf(chosen: Design, role: Role, change: DecoderOptions = {}): Part[] {
  if (partFor(chosen, role) === undefined) return [];
  const { code, options } = chosen;
  const named = role === "encoder" ? options.encoderPlan : options.decoderPlan;
  const parts = listParts(code, { ...options, decoder: { ...options.decoder, ...change } }, role);
  return parts.filter((part) => named === undefined || part.plan === named);
}

/** A hard-decision decoder can do nothing for some codes, such as those with punctured bits. */
function decodesAnything({ code, model }: Part): boolean {
  if (model === undefined) return true;
  return new TestFrames(code).received(model, "typical").some(({ llr, message }) => {
    const guess = new Uint8Array(message.length);
    return model.decode(llr, guess) >= 0 && guess.every((byte, at) => byte === message[at]);
  });
}

/** A weaker decoder is worth trying only where it is smaller than the stronger ones of its plan. */
function savesMemory(part: Part, stronger: readonly Part[], target: Target): boolean {
  const { flash, ram } = estimateFigures(part, target);
  return stronger
    .filter(({ plan }) => plan === part.plan)
    .map((other) => estimateFigures(other, target))
    .every((other) => flash < other.flash || ram < other.ram);
}

/** The decoder asked for, and then weaker and smaller ones, as far as the user left that open. */
export function* decoderChoices(chosen: Design): Generator<DecoderChoice> {
  const asked = plansOf(chosen, "decoder");
  yield { change: {}, parts: asked };
  const given = Object.keys(chosen.options.decoder ?? {});
  if (asked.length === 0 || !mayChangeFormat(chosen.options.decoder)) return;
  const stronger = [...asked];
  for (const change of [...quickerDecoders(), ...NARROWER, ...simplerDecoders()]) {
    if (Object.keys(change).some((key) => given.includes(key))) continue;
    // The family may have no such decoder, or that may not take the user's other options.
    const parts = unlessRefused(() => plansOf(chosen, "decoder", change)) ?? [];
    const smaller = parts.filter((part) => savesMemory(part, stronger, chosen.target));
    if (smaller[0] === undefined || !decodesAnything(smaller[0])) continue;
    stronger.push(...smaller);
    yield { change, parts: smaller };
  }
}
