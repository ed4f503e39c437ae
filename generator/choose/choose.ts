import type { Code } from "../../src/core/code.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import type { CodeSource, SourcedCode } from "../../src/registry/code-source.ts";
import type { AnyDecoderOptions } from "../../src/registry/decoders.ts";
import { findTarget } from "../../targets/index.ts";
import type { Target } from "../../targets/target.ts";
import { receiverParts } from "../compiled/receiver/receiver.ts";
import { tablesOf, withInner } from "../plan/nested.ts";
import type { Emitter, Optimize, Part, Planner, Request, Role } from "../plan/part.ts";
import { tableBytes, totalBytes } from "../plan/table.ts";
import { EMITTERS } from "./emitters.ts";
import { checkName } from "./name.ts";

/** What a library's manifests say of its owner. */
export interface PackageOptions {
  readonly author?: string | undefined;
  readonly url?: string | undefined;
  /** An SPDX expression. */
  readonly license?: string | undefined;
  readonly libraryVersion?: string | undefined;
}

export interface GenerateOptions extends PackageOptions {
  readonly name: string;
  readonly target: string;
  /** Left out, it is both, or the encoder alone where the target cannot hold a decoder. */
  readonly role?: Role | "both" | undefined;
  readonly optimize?: Optimize | undefined;
  readonly decoder?: AnyDecoderOptions | undefined;
  /** A CHANNEL, whose detector is joined to the decoder. */
  readonly channel?: string | undefined;
  readonly encoderPlan?: string | undefined;
  readonly decoderPlan?: string | undefined;
  readonly flash?: number | undefined;
  readonly ram?: number | undefined;
  /** False where the radio finds each packet itself, so that sizes and budgets leave the finder out. */
  readonly finder?: boolean | undefined;
  /** For code that only this program will call, on whole frames. */
  readonly bare?: boolean;
}

export function hasBudget({ flash, ram }: GenerateOptions): boolean {
  return flash !== undefined || ram !== undefined;
}

/** A chip's memory is a budget too. */
export function withChipLimits(options: GenerateOptions): GenerateOptions {
  const { memory } = findTarget(options.target);
  if (memory === undefined) return options;
  const { flash = Infinity, ram = Infinity } = options;
  return { ...options, flash: Math.min(flash, memory.flash), ram: Math.min(ram, memory.ram) };
}

/** Where it was not, a decoder that the target cannot hold is left out. */
export function asksForDecoder({ role, channel, decoder = {} }: GenerateOptions): boolean {
  return role !== undefined || channel !== undefined || Object.keys(decoder).length > 0;
}

/** All that is decided before anything is printed. */
export interface Design {
  readonly name: string;
  readonly target: Target;
  readonly code: Code;
  readonly source: CodeSource;
  /** As the user gave them. */
  readonly options: GenerateOptions;
  /** The command that banners name, where it is not `generate`. */
  readonly command?: string;
  /** One for each role. */
  readonly parts: readonly Part[];
  /** Where no role was given, and the decoder had to be left out. */
  readonly whyNoDecoder?: string;
}

function emitterFor(code: Code): Emitter {
  const emitter = EMITTERS.find((candidate) => candidate.accepts(code));
  if (emitter === undefined)
    throw new InputError(`${code.name} runs only in the model: no code is emitted for it.`);
  return emitter;
}

const PLANNER: Planner = {
  encoders: (code, request) => emitterFor(code).encoders(code, request, PLANNER),
  decoders: (code, options, request) => emitterFor(code).decoders(code, options, request, PLANNER),
};

function largestObject(part: Part): number {
  return Math.max(part.estimate.workspaceBytes, ...tablesOf(part).map(tableBytes));
}

function allTableBytes(parts: readonly Part[]): number {
  return totalBytes(parts.flatMap(tablesOf));
}

function holds(target: Target, part: Part, beside: readonly Part[] = []): boolean {
  const { maxObjectBytes, maxStackBytes = Infinity, maxTableBytes = Infinity } = target;
  return (
    largestObject(part) <= maxObjectBytes &&
    part.estimate.stackBytes <= maxStackBytes &&
    allTableBytes([part, ...beside]) <= maxTableBytes
  );
}

function offeredParts(code: Code, options: GenerateOptions, role: Role): readonly Part[] {
  const request: Request = {
    name: checkName(options.name),
    target: findTarget(options.target),
    optimize: options.optimize ?? "speed",
    bare: options.bare ?? false,
    plan: role === "encoder" ? options.encoderPlan : options.decoderPlan,
  };
  const { channel, decoder = {} } = options;
  if (role === "encoder") return PLANNER.encoders(code, request);
  const parts =
    channel === undefined
      ? PLANNER.decoders(code, decoder, request)
      : receiverParts(code, channel, decoder, request, PLANNER);
  return options.finder === false ? parts.map((part) => ({ ...part, companions: [] })) : parts;
}

/** Every plan for a role that the target can hold, the best for `optimize` first. */
export function listParts(code: Code, options: GenerateOptions, role: Role): Part[] {
  return offeredParts(code, options, role).filter((part) => holds(findTarget(options.target), part));
}

function choosePart(code: Code, options: GenerateOptions, role: Role, beside: readonly Part[] = []): Part {
  const target = findTarget(options.target);
  const plan = role === "encoder" ? options.encoderPlan : options.decoderPlan;
  const offered = offeredParts(code, options, role);
  const wanted = offered.filter((part) => plan === undefined || part.plan === plan);
  if (plan !== undefined && wanted.length === 0) {
    const plans = offeredParts(code, { ...options, encoderPlan: undefined, decoderPlan: undefined }, role);
    const names = plans.map((part) => part.plan).join(", ");
    throw new InputError(
      `${code.name} has no ${role} plan ${JSON.stringify(plan)} on ${target.name}: choose from ${names}.`,
    );
  }
  const chosen = wanted.find((part) => holds(target, part, beside));
  if (chosen !== undefined) return chosen;
  if (wanted.length === 0)
    throw new UnmetError(
      `${code.name} has no ${role} for ${target.name} with these options. docs/decoders.md says which are emitted.`,
    );
  const addressable = wanted.filter((part) => largestObject(part) <= target.maxObjectBytes);
  const tables = Math.min(...addressable.map((part) => allTableBytes([part, ...beside])));
  if (addressable.length > 0 && tables > (target.maxTableBytes ?? Infinity)) {
    throw new UnmetError(
      `the tables of ${code.name} take ${tables} bytes, and ${target.name} reads at most ${target.maxTableBytes} from flash. ` +
        `Choose ${beside.length > 0 ? "one --role, " : ""}a shorter code or a larger target.`,
    );
  }
  const stacks = addressable.map((part) => part.estimate.stackBytes);
  if (stacks.length > 0) {
    throw new UnmetError(
      `the ${role} of ${code.name} needs about ${Math.round(Math.min(...stacks))} bytes of stack, and ${target.name} ` +
        `has room for ${target.maxStackBytes}. Choose another plan, a smaller code or a larger target.`,
    );
  }
  throw new UnmetError(
    `the ${role} of ${code.name} needs a table or workspace of ${Math.min(...wanted.map(largestObject))} bytes, ` +
      `and ${target.name} holds at most ${target.maxObjectBytes} in one piece. Choose a shorter code or a larger target.`,
  );
}

/** Picks the best plan for each role, or the one that the options name. Budgets are not applied here. */
export function design({ code, source }: SourcedCode, options: GenerateOptions): Design {
  const parts: Part[] = [];
  const decoderAsked = asksForDecoder(options);
  const chipRam = findTarget(options.target).memory?.ram ?? Infinity;
  const chosen = { name: options.name, target: findTarget(options.target), code, source, options, parts };
  if (options.role !== "decoder") parts.push(choosePart(code, options, "encoder"));
  try {
    const decoder = options.role === "encoder" ? undefined : choosePart(code, options, "decoder", parts);
    const workspace = decoder?.estimate.workspaceBytes ?? 0;
    if (!decoderAsked && workspace > chipRam)
      throw new UnmetError(
        `its workspace would take ${workspace} bytes, and the chip has ${chipRam} of RAM.`,
      );
    const onDevice = !["host", "wasm"].includes(chosen.target.core) || hasBudget(options);
    if (!decoderAsked && onDevice && decoder && withInner(decoder).some((part) => part.forServers))
      throw new UnmetError("it is meant for a server. To have it here too, give --role both.");
    if (decoder !== undefined) parts.push(decoder);
  } catch (error) {
    if (decoderAsked || !(error instanceof UnmetError)) throw error;
    return { ...chosen, whyNoDecoder: error.message };
  }
  return chosen;
}

export function partFor({ parts }: Design, role: Role): Part | undefined {
  return parts.find((part) => part.role === role);
}

/** Options that leave nothing open, and so give this design again whatever the defaults become. */
export function settledOptions(chosen: Design): GenerateOptions {
  const encoder = partFor(chosen, "encoder");
  const decoder = partFor(chosen, "decoder");
  return {
    name: chosen.name,
    target: chosen.target.name,
    role: encoder === undefined ? "decoder" : decoder === undefined ? "encoder" : "both",
    optimize: chosen.options.optimize ?? "speed",
    channel: decoder && chosen.options.channel,
    finder: chosen.options.finder,
    encoderPlan: encoder?.plan,
    decoderPlan: decoder?.plan,
    decoder: decoder && (decoder.model?.settings ?? chosen.options.decoder),
  };
}
