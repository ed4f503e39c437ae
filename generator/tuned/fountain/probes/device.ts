import { FountainCode } from "../../../../src/codes/fountain/code.ts";
import type { SessionModel } from "../../../../src/codes/fountain/device.ts";
import type { Rateless } from "../../../../src/codes/fountain/rateless.ts";
import type { AnyFountainCode } from "../../../../src/library/fountain.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../../../src/math/random.ts";
import type { CaseSet, Probe, ProbeCase } from "../../../../targets/probe.ts";
import type { Request } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import {
  bitsField,
  int16Bytes,
  int16Field,
  joinAll,
  joinBytes,
  numberBytes,
} from "../../../plan/probes/bytes.ts";

/** The most that the harness can ask for where `size_t` has 16 bits. It has no room for that, and says so. */
const NO_ROOM_BYTES = 0xff00;
const SMALL_MACHINE_BYTES = 0xc000;
/** A self-test keeps the chip in static RAM, which a board could not spare past this. */
const SELF_TEST_BYTES = 2 ** 15;

interface Session {
  readonly label: string;
  readonly sources: number;
  readonly size: number;
  /** The share of source symbols that is lost, where the code sends those. */
  readonly lost: number;
  /** Symbols come in no order, some twice and some ill-formed, and the power fails. */
  readonly rough?: boolean;
  readonly erased?: number;
}

interface Arrival {
  readonly index: number;
  readonly length: number;
}

/** Endless. The source symbols, where there are any, come first. */
function* arrivals(block: Rateless, { size, lost, rough }: Session, random: Random): Generator<Arrival> {
  const { sources } = block;
  const all = Array.from({ length: block.systematic ? sources : 0 }, (_, index) => index);
  const kept = random.shuffle(all).slice(Math.round(lost * sources));
  for (const index of rough ? kept : kept.sort((a, b) => a - b)) yield { index, length: size };
  if (!rough) for (let index = all.length; ; index++) yield { index: index % block.indexLimit, length: size };
  yield { index: 0, length: size + 1 };
  yield { index: 0, length: size - 1 };
  yield { index: 2 ** 32 - 1, length: size };
  for (;;) yield { index: random.below(random.below(4) === 0 ? sources : block.indexLimit), length: size };
}

function sessionCase(
  code: AnyFountainCode,
  model: SessionModel,
  session: Session,
  seed: number,
  watched: boolean,
): ProbeCase {
  const { sources, size, rough, erased = 0xff } = session;
  const random = new Random(seed, 6);
  const statuses = [model.status];
  const block = model.rateless;
  const message = random.bits(block.sources * block.symbolBits);
  // Firmware holds runs of the erased value, which a decoder must not take for room.
  message.fill(erased, 0, Math.ceil(1.5 * size));
  const symbolAt = block.sender(message);
  const records: Uint8Array[] = [];
  const most = model.status < 0 ? 1 : 3 * sources + 40;
  // Each cut may spoil a spare record. One is kept for the last symbol, to fall in the solving.
  let cuts = code.device.spare;
  for (const { index, length } of arrivals(block, session, random)) {
    const finished = statuses.at(-1) === 0;
    const status = model.add(index, length);
    const due = rough && cuts > 0 && (status === 0 || (cuts > 1 && random.below(status + 1 || 1) < 2));
    const cut = due ? 1 + random.below(status === 0 ? 8 * sources : 2 ** (2 + random.below(5))) : 0;
    if (due) cuts--;
    const symbol = new Uint8Array(Math.max(length, block.symbolBits / 8));
    if (index < block.indexLimit) symbol.set(symbolAt(index));
    records.push(joinBytes(numberBytes(index, length, cut), symbol.subarray(0, length)));
    statuses.push(status);
    if (finished || records.length === most) break;
  }
  const image = statuses.at(-1) === 0 ? message : [];
  return {
    label: session.label,
    input: joinAll([
      numberBytes(sources, size),
      Uint8Array.of(Number(watched), erased),
      numberBytes(records.length),
      ...records,
    ]),
    expected: joinBytes(int16Bytes(statuses), [0], image),
    fields: [
      int16Field("status after each symbol", statuses.length),
      { name: "misuses of the flash", bytes: 1, valueBits: 8 },
      bitsField("image", image.length),
    ],
  };
}

function isTs004(code: AnyFountainCode): boolean {
  return code instanceof FountainCode && code.block.isTs004;
}

function sessionsOf(code: AnyFountainCode, set: CaseSet): Session[] {
  const { rateless: block, device } = code;
  const { sources } = block;
  const full = { sources, size: block.symbolBits / 8 };
  const most = device.missing / sources;
  const usual = { ...full, label: "a tenth lost, in order", lost: Math.min(0.1, most) };
  const worst = { ...full, label: "as many lost as it was sized for", lost: most };
  const rough = { ...full, label: "in no order, with power cuts", lost: most / 2, rough: true };
  if (set !== "thorough")
    return { typical: [usual], worst: block.systematic ? [worst] : [], golden: [rough] }[set];
  const sessions: Session[] = [
    rough,
    { ...rough, label: `${rough.label}, on flash that erases to 0`, erased: 0 },
  ];
  if (block.systematic) sessions.push(worst, { ...full, label: "none lost", lost: 0 });
  if (most < 1) sessions.push({ ...full, label: "too many lost", lost: most + 1 / sources });
  if (!isTs004(code)) return sessions;
  const fewer = 2 ** Math.floor(Math.log2(Math.max(1, sources - 1)));
  return [
    ...sessions,
    { ...rough, label: "fewer and shorter fragments", sources: fewer, size: device.writeUnit },
    { ...usual, label: "too many fragments", sources: sources + 1 },
    { ...usual, label: "fragments too long", size: full.size + 1 },
    { ...usual, label: "no fragments", sources: 0 },
  ];
}

/** Whole sessions, on a flash chip in RAM that notes any misuse. */
export function deviceProbe(
  code: AnyFountainCode,
  request: Request,
  scratchBytes: number,
  modelOf: (sources: number, size: number) => SessionModel,
): Probe {
  const { name, target } = request;
  const chipBytes = scratchBytes + byteLength(code.messageBits);
  const fits = target.wordBits > 8 || chipBytes <= SMALL_MACHINE_BYTES;
  const begin = `${name}_begin(work, &chip, 1u${isTs004(code) ? ", fragments, size" : ""})`;
  return {
    name: "add",
    role: "decoder",
    entries: [`${name}_begin`, `${name}_add`],
    workspaceType: `${name}_decoder`,
    c: {
      buffers: { memory: fits ? chipBytes : NO_ROOM_BYTES, symbol: code.symbolBits / 8 + 2 },
      helpers: render("fountain/probes/flash", request).trimEnd(),
      body: render("fountain/probes/add", request, { begin }).trimEnd(),
    },
    cases: (set) =>
      set === "thorough" || (set === "golden" ? chipBytes <= SELF_TEST_BYTES : fits)
        ? sessionsOf(code, set).map((session, seed) =>
            sessionCase(
              code,
              modelOf(session.sources, session.size),
              session,
              seed,
              set === "thorough" || set === "golden",
            ),
          )
        : [],
  };
}
