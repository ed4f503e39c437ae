// The settings live after the # of the address, which a browser never sends to the host.
import { fromBase64url, toBase64url } from "@exodus/bytes/base64.js";
import { deflateSync, inflateSync } from "fflate";

/** Each is kept as it was typed, so that a mistake can be shown and corrected. Shared links hold these names. */
export const DEFAULTS = {
  view: "code",
  chip: "stm32l031",
  role: "",
  payload: "32",
  rate: "1/2",
  code: "ccsds-tc512",
  decoder: "",
  bits: "",
  iterations: "",
  /** The other codes on the plot, one a line. */
  compare: "conv-k7:bits=256\nrs:n=64,k=32",
  at: "0:0.5:7",
  frames: "20000",
  measure: "fer",
  message: "Battery 3.71 V, panel 21.5 °C",
  ebn0: "2.5",
  seed: "1",
  /** `example`, or empty for a dropped file. That is too large for the address. */
  recording: "",
  format: "",
  /** `chosen` where the recording is known to be of `code`. */
  link: "",
  name: "uplink",
  file: "",
};

/** For a change of code, since one code's decoder may mean nothing to the next. */
export const USUAL_DECODER = { decoder: "", bits: "", iterations: "" };

export type Settings = Readonly<typeof DEFAULTS>;
export type Files = Readonly<Record<string, Uint8Array>>;

const FILE_PREFIX = "file:";
/** Mail and chat programs cut much longer addresses. */
const MOST_PACKED_CHARACTERS = 16_000;
const MOST_FILE_BYTES = 2 ** 21;

const packed = new WeakMap<Uint8Array, string | undefined>();

/** A file as the address carries it. Undefined where it is too large for that. */
export function packedFile(bytes: Uint8Array): string | undefined {
  if (!packed.has(bytes)) {
    const text = bytes.length > MOST_FILE_BYTES ? undefined : toBase64url(deflateSync(bytes));
    packed.set(bytes, text !== undefined && text.length <= MOST_PACKED_CHARACTERS ? text : undefined);
  }
  return packed.get(bytes);
}

export const isLinkFile = (name: string): boolean => /\.ya?ml$/i.test(name);

/** The files that a CODE, or several, may read: those that it names, and those that a link file among them names. */
export function filesIn(codes: string, files: Files): Files {
  const namedIn = (text: string): [string, Uint8Array][] =>
    Object.entries(files).filter(([name]) => text.includes(name));
  const links = namedIn(codes).flatMap(([name, bytes]) =>
    isLinkFile(name) ? new TextDecoder().decode(bytes) : [],
  );
  return Object.fromEntries(namedIn([codes, ...links].join("\n")));
}

export function addressOf(settings: Settings, files: Files): string {
  const changed = Object.entries(settings).filter(
    ([key, value]) => value !== DEFAULTS[key as keyof Settings],
  );
  const query = new URLSearchParams(changed);
  for (const [name, bytes] of Object.entries(filesIn(`${settings.code}\n${settings.compare}`, files))) {
    const text = packedFile(bytes);
    if (text !== undefined) query.set(FILE_PREFIX + name, text);
  }
  return `#${query.toString().replace(/%(3A|2C|2F)/g, decodeURIComponent)}`;
}

/** Undefined where the address was cut or damaged on its way. */
function unpackedFile(text: string): Uint8Array | undefined {
  try {
    return text.length > MOST_PACKED_CHARACTERS ? undefined : inflateSync(fromBase64url(text));
  } catch {
    return undefined;
  }
}

/** `held` are the files already open, which keep their identity where the address repeats them. */
export function readAddress(hash: string, held: Files = {}): { settings: Settings; files: Files } {
  const query = new URLSearchParams(hash.slice(1));
  const files = new Map(Object.entries(held));
  for (const [key, text] of query) {
    if (!key.startsWith(FILE_PREFIX)) continue;
    const name = key.slice(FILE_PREFIX.length);
    const open = files.get(name);
    const bytes = open !== undefined && packedFile(open) === text ? open : unpackedFile(text);
    if (bytes !== undefined) files.set(name, bytes);
  }
  const settings = Object.entries(DEFAULTS).map(([key, usual]) => [key, query.get(key) ?? usual]);
  return { settings: Object.fromEntries(settings), files: Object.fromEntries(files) };
}
