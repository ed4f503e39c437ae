import type { GenerateOptions } from "../../generator/choose/choose.ts";
import { checkName } from "../../generator/choose/name.ts";
import { emittableChannel } from "../../generator/compiled/receiver/receiver.ts";
import type { Role } from "../../generator/plan/part.ts";
import type { Code } from "../../src/core/code.ts";
import { flagOf, type OptionSpec } from "../../src/core/decoding/options.ts";
import { InputError, oneOf } from "../../src/input/errors.ts";
import { parseBytes, parseNumber } from "../../src/input/numbers.ts";
import { captureCode, type SourcedCode } from "../../src/registry/code-source.ts";
import { checkDecoderOptions, DECODER_OPTIONS } from "../../src/registry/decoders.ts";
import type { FileReader } from "../../src/registry/resolve.ts";
import { findTarget } from "../../targets/index.ts";
import { printNotes } from "../options/code.ts";
import { PACKET_KEYS, wrappedRecipe } from "./packet.ts";
import type { Settings } from "./settings.ts";
import { parseSwitch } from "./settings.ts";

export const ENDS = ["device", "server"] as const;
export type End = (typeof ENDS)[number];

export interface LinkPlan {
  readonly sourced: SourcedCode;
  readonly requests: Readonly<Record<End, GenerateOptions>>;
}

const ROLES: Readonly<Record<"uplink" | "downlink" | "both", Record<End, Role | "both">>> = {
  uplink: { device: "encoder", server: "decoder" },
  downlink: { device: "decoder", server: "encoder" },
  both: { device: "both", server: "both" },
};

const END_KEYS = [
  "target",
  "optimize",
  "flash",
  "ram",
  "finder",
  ...Object.keys(DECODER_OPTIONS).map((key) => flagOf(key).slice(2)),
];

export const LINK_KEYS: readonly string[] = [
  ...["version", "name", "code", "channel", "direction", "packet", ...ENDS],
  ...Object.keys(PACKET_KEYS).map((key) => `packet.${key}`),
  ...ENDS.flatMap((end) => END_KEYS.map((key) => `${end}.${key}`)),
];

function parseOption(spec: OptionSpec, text: string): unknown {
  if (spec.kind === "number") return parseNumber("the value", text, spec.range);
  if (spec.kind === "numbers")
    return text.split(",").map((item) => parseNumber("each value", item, spec.range));
  return spec.kind === "word" ? text : parseSwitch(text);
}

function checkChannel(text: string, code: Code): string {
  printNotes(text, emittableChannel(text, code).notes ?? []);
  return text;
}

function readRequest(
  settings: Settings,
  end: End,
  name: string,
  role: Role | "both",
  code: Code,
): GenerateOptions {
  const targetName = (text: string): string => findTarget(text).name;
  const target = settings.optional(end, targetName) ?? settings.optional(`${end}.target`, targetName);
  if (target === undefined && end === "device")
    throw settings.error(
      "device.target",
      "missing. Name the chip, such as atmega328p, or its core, such as cortex-m0.",
    );
  const decoder = Object.entries(DECODER_OPTIONS).flatMap(([key, spec]) => {
    const parse = (text: string): object => {
      if (role === "encoder")
        throw new InputError(`the ${end} only encodes in this direction, so it has no decoder to set.`);
      const option = checkDecoderOptions({ [key]: parseOption(spec, text) });
      if (key === "decoder") code.createDecoder(option);
      return option;
    };
    return Object.entries(settings.optional(`${end}.${flagOf(key).slice(2)}`, parse) ?? {});
  });
  if (role !== "encoder") settings.blame(end, () => code.createDecoder(Object.fromEntries(decoder)));
  const channel =
    role === "encoder" ? undefined : settings.optional("channel", (text) => checkChannel(text, code));
  return {
    name,
    channel,
    target: target ?? "wasm",
    role,
    optimize: settings.optional(`${end}.optimize`, (text) => oneOf("goal", text, ["speed", "size"] as const)),
    flash: settings.optional(`${end}.flash`, (text) => parseBytes("the budget", text)),
    ram: settings.optional(`${end}.ram`, (text) => parseBytes("the budget", text)),
    finder: settings.optional(`${end}.finder`, parseSwitch),
    decoder: Object.fromEntries(decoder),
  };
}

export function planLink(settings: Settings, readFile: FileReader): LinkPlan {
  settings.optional("version", (text) => oneOf("format version", text, ["1"]));
  const name = settings.required("name", checkName, "Give the prefix of the emitted symbols, such as radio.");
  const direction = settings.optional("direction", (text) =>
    oneOf("direction", text, ["uplink", "downlink", "both"] as const),
  );
  const bare = settings.required(
    "code",
    (text) => captureCode(text, readFile),
    "`parityforge design` finds one that fits.",
  );
  printNotes(bare.code.name, bare.code.notes ?? []);
  const recipe = wrappedRecipe(settings, bare.code, readFile);
  const sourced =
    recipe === undefined ? bare : settings.blame("packet.payload", () => captureCode(recipe, readFile));
  const request = (end: End): GenerateOptions =>
    readRequest(settings, end, name, ROLES[direction ?? "uplink"][end], sourced.code);
  return { sourced, requests: { device: request("device"), server: request("server") } };
}
