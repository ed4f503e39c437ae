import type { Code } from "../../src/core/code.ts";
import { InputError, oneOf } from "../../src/input/errors.ts";
import { parseNumber } from "../../src/input/numbers.ts";
import { DEFAULT_CRC, PRESET_NAMES, parseSync, RANDOMISER_NAMES, SYNC_FORM } from "../../src/links/packet.ts";
import { CRC_WIDTHS } from "../../src/math/algebra/crc.ts";
import type { FileReader } from "../../src/registry/resolve.ts";
import { shortened } from "../../src/registry/shorten.ts";
import { parseSwitch, type Settings } from "./settings.ts";

/** Each checks a value, and gives it as the packet's recipe spells it. */
export const PACKET_KEYS: Readonly<Record<string, (text: string) => string>> = {
  preset: (text) => oneOf("preset", text, PRESET_NAMES),
  payload: (text) =>
    String(parseNumber("the payload, in bytes,", text, { min: 1, max: 2 ** 24, integer: true })),
  crc: (text) => oneOf("width of CRC", text === "none" ? "0" : text, CRC_WIDTHS),
  interleave: (text) => (parseSwitch(text) ? "yes" : "no"),
  randomiser: (text) => oneOf("randomiser", text, RANDOMISER_NAMES),
  sync(text) {
    if (parseSync(text) === undefined)
      throw new InputError(`expected ${SYNC_FORM}, not ${JSON.stringify(text)}.`);
    return text.replaceAll(" ", "");
  },
  nrzm: (text) => (parseSwitch(text) ? "yes" : "no"),
};

function packetRecipe(
  settings: Settings,
  code: Code,
  readFile: FileReader,
  defaults: Readonly<Record<string, string>>,
): string {
  const keys = new Map(
    Object.entries(PACKET_KEYS).map(([key, parse]) => [
      key,
      settings.optional(`packet.${key}`, parse) ?? defaults[key],
    ]),
  );
  const crcBits = Number(keys.get("crc") ?? DEFAULT_CRC);
  const payload = Number(keys.get("payload") ?? Math.max(1, Math.floor((code.messageBits - crcBits) / 8)));
  const given = [...keys].flatMap(([key, value]) => (value === undefined ? [] : `,${key}=${value}`));
  return `packet:code=(${shortened(code, 8 * payload + crcBits, readFile)})${given.join("")}`;
}

/** Undefined where the code goes bare. */
export function wrappedRecipe(settings: Settings, code: Code, readFile: FileReader): string | undefined {
  const isBare = settings.optional("packet", (text) => text === "none" || !parseSwitch(text));
  const packing = isBare ? { packetRefusal: "packet is none, so this would have no effect." } : code.packing;
  // A randomiser would make a sparse code dense.
  if (packing === undefined)
    return packetRecipe(settings, code, readFile, (code.density ?? 0.5) < 0.5 ? { randomiser: "none" } : {});
  if ("inside" in packing)
    return packing.around(packetRecipe(settings, packing.inside, readFile, packing.keys));
  const given = Object.keys(PACKET_KEYS).find(
    (key) => settings.optional(`packet.${key}`, String) !== undefined,
  );
  if (given === undefined) return undefined;
  throw settings.error(`packet.${given}`, packing.packetRefusal);
}
