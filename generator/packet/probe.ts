import type { Decoder } from "../../src/core/code.ts";
import { getBit } from "../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../src/math/random.ts";
import type { PacketCode } from "../../src/stages/packet/code.ts";
import { findPacket, type PacketFinder } from "../../src/stages/packet/finder.kernel.ts";
import { type Packet, packetReceiver, type Receive } from "../../src/stages/packet/receiver.ts";
import type { CaseSet, Probe, ProbeCase } from "../../targets/probe.ts";
import type { Request } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import { int16Bytes, joinBytes, NUMBER_BYTES, numberBytes } from "../plan/probes/bytes.ts";
import { frameCount, TestFrames } from "../plan/probes/frames.ts";

const LEAD_SAMPLES = 11;

/** Noise, then a packet whose samples' sizes have a spread of about `spread`, at one of several levels. */
function stream(code: PacketCode, frames: TestFrames, spread: number): Int16Array {
  const random = new Random(1, 2, spread);
  const { codeword } = frames.random(spread);
  const level = [640, -2000, 9000, -32768, 3][spread % 5] as number;
  return new Int16Array(LEAD_SAMPLES + code.sentBits).map((_, index) => {
    const bit = index < LEAD_SAMPLES ? random.below(2) : getBit(codeword, index - LEAD_SAMPLES);
    const size = 1 + ((index % 2 === 0 ? 1 : -1) * (spread + random.uniform())) / 64;
    return Math.max(-32768, Math.min(32767, Math.round((1 - 2 * bit) * level * size)));
  });
}

function candidates(finder: PacketFinder, samples: Int16Array): Uint8Array {
  const llr = new Int8Array(finder.ring.length);
  finder.held = 0;
  return joinBytes(
    ...Array.from(samples, (sample, index) => {
      const polarity = findPacket(finder, sample, llr);
      return polarity === 0 ? undefined : joinBytes([samples.length - index, polarity], llr);
    }).filter((found) => found !== undefined),
  );
}

function packetBytes(packets: readonly Packet[]): Uint8Array {
  return joinBytes(
    ...packets.map(({ position, inverted, iterations, payload, llr }) =>
      joinBytes([position, Number(inverted), iterations], payload, llr),
    ),
  );
}

/** C is checked on every candidate that its finder offers, and WebAssembly on the packets that it receives. */
export function finderProbe(code: PacketCode, model: Decoder, finder: PacketFinder, request: Request): Probe {
  const frames = new TestFrames(code);
  const known = (spread: number): ProbeCase => {
    const samples = stream(code, frames, spread);
    const expected =
      request.target.language === "c"
        ? candidates(finder, samples)
        : packetBytes(packetReceiver(code, model)(samples));
    return {
      label: `stream with a spread of ${spread}`,
      input: joinBytes(numberBytes(samples.length), int16Bytes(samples)),
      expected,
      fields: [{ name: "findings", bytes: expected.length, valueBits: 8 }],
    };
  };
  const spreads = (set: CaseSet): number[] =>
    set === "thorough"
      ? Array.from({ length: frameCount(code, 100_000, 2, finder.meanLlrs.length) }, (_, spread) => spread)
      : [21];
  return {
    name: "find",
    role: "decoder",
    entries: [`${request.name}_find_begin`, `${request.name}_find`],
    workspaceType: `${request.name}_finder`,
    c: { buffers: { llr: code.sentBits }, body: render("packet/find-probe", request).trimEnd() },
    run: (loaded, input) =>
      packetBytes(
        (loaded as { createReceiver(): Receive }).createReceiver()(
          new Int16Array(input.slice(NUMBER_BYTES).buffer),
        ),
      ),
    cases: (set) => spreads(set).map(known),
  };
}
