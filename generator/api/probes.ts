// What `verify`, `size` and the self-test run on a framer, a deframer and a finder.
import type { Chain } from "../../src/core/chain/chain.ts";
import type { ChainCode } from "../../src/core/chain/code.ts";
import { openSender } from "../../src/core/chain/send.ts";
import type { ChainDecoding } from "../../src/core/chain/verdict.ts";
import { deframerOf, type Packet } from "../../src/framing/deframer.ts";
import { outlineOf, syncSearch } from "../../src/framing/search.ts";
import { beginSyncSearch, findFrame } from "../../src/framing/sync.kernel.ts";
import { mostNoise } from "../../src/framing/thresholds.ts";
import { holdInteger } from "../../src/framing/window.kernel.ts";
import type { Receiver } from "../../src/library/link.ts";
import { getBit } from "../../src/math/algebra/bits.kernel.ts";
import { clamp, upTo } from "../../src/math/numeric/arrays.ts";
import { Random } from "../../src/math/random.ts";
import type { CaseSet, Probe, ProbeCase } from "../../targets/probe.ts";
import type { Request } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import {
  int16Bytes,
  joinAll,
  joinBytes,
  NUMBER_BYTES,
  numberBytes,
  signedView,
} from "../plan/probes/bytes.ts";
import { frameCount } from "../plan/probes/frames.ts";
import { CaseReader } from "../plan/probes/reader.ts";
import { framerSizes } from "./framer.ts";

/** The deframer is given pieces of up to so many samples. */
const PIECE = 37;

function caseOf(label: string, input: Uint8Array, expected: Uint8Array): ProbeCase {
  return { label, input, expected, fields: [{ name: "output", bytes: expected.length, valueBits: 8 }] };
}

export function framerProbe({ chain }: ChainCode, request: Request): Probe {
  const { name } = request;
  const sizes = framerSizes(chain);
  const { payloadMin, payloadMax, sentMax } = sizes;
  const carried = chain.lengthsAt(0).map((bits) => bits / 8);
  const known = (label: string, payloads: readonly Uint8Array[]): ProbeCase => {
    const send = openSender(chain);
    const sent = payloads.map(
      (bytes) => (carried.includes(bytes.length) && send({ bytes, bits: 8 * bytes.length })?.bytes) || [],
    );
    const given = payloads.map((bytes) =>
      joinBytes(numberBytes(bytes.length), bytes.length > payloadMax ? [] : bytes),
    );
    return caseOf(
      label,
      joinBytes([payloads.length], ...given),
      joinAll(sent.map((bytes) => joinBytes([bytes.length], bytes))),
    );
  };
  return {
    name: "frame",
    role: "encoder",
    entries: [`${name}_frame_begin`, `${name}_frame`],
    workspaceType: `${name}_framer`,
    c: {
      buffers: { payload: payloadMax, sent: sentMax },
      body: render("api/probes/frame", request, sizes).trimEnd(),
    },
    method: "createSender",
    run(loaded, input) {
      const [send, reader] = [
        (loaded as { createSender(): (payload: Uint8Array) => Uint8Array }).createSender(),
        new CaseReader(input),
      ];
      const frames = upTo(reader.byte()).map(() => {
        const length = reader.number();
        try {
          const sent = send(length > payloadMax ? new Uint8Array(length) : reader.bytes(length));
          return joinBytes([sent.length], sent);
        } catch (error) {
          if (error instanceof RangeError) return [0];
          throw error;
        }
      });
      return joinAll(frames);
    },
    cases(set) {
      const random = new Random(1, 3);
      const payload = (length: number): Uint8Array => random.bits(8 * length);
      // Zeros need no stuffing, so the longest payload fits.
      if (set === "typical" || set === "worst")
        return [known("longest payload", [new Uint8Array(payloadMax).fill(set === "worst" ? 0xee : 0)])];
      const ends = known("shortest payload, twice", [payload(payloadMin), payload(payloadMin)]);
      if (set === "golden") return [ends];
      const odd = [0, payloadMax + 1, payloadMin + 1, payloadMax].map(payload);
      const some = (): Uint8Array[] =>
        upTo(3).map(() => payload(carried[random.below(carried.length)] as number));
      const filled = [0xff, 0].map((byte) => new Uint8Array(payloadMax).fill(byte));
      return [
        ends,
        known("lengths at and past the ends", odd),
        known("all ones, and all zeros", filled),
        ...upTo(4).map(() => known("three payloads", some())),
      ];
    },
  };
}

/** Noise, a frame that is cut short, and a whole one, at about a level of 1. `trial` sets all else. */
function streamOf(chain: Chain, trial: number): Float32Array {
  if (trial === HOPELESS_TRIAL) return hopelessStream(chain);
  const random = new Random(1, 2, trial);
  const send = openSender(chain);
  const lengths = chain.lengthsAt(0);
  const frame = (bits: number): number[] => {
    const sent = send({ bytes: random.bits(bits), bits }) ?? { bytes: new Uint8Array(0), bits: 0 };
    return upTo(sent.bits).map((bit) => 1 - 2 * getBit(sent.bytes, bit));
  };
  const cut =
    trial % 3 === 2
      ? frame(lengths[lengths.length >> 1] as number).slice(0, chain.leastAt(chain.air) >> 1)
      : [];
  const clean = [
    ...new Array<number>(11).fill(0),
    ...cut,
    ...frame(lengths[trial === 0 ? 0 : random.below(lengths.length)] as number),
  ];
  const sigma =
    mostNoise(outlineOf(chain).rate) * ([0.45, 0.55, 0.3, 0, 0.65, 0.9, 0.75][trial % 7] as number);
  const [sign, offset] = [trial % 2 === 1 ? -1 : 1, trial % 4 === 1 ? 0.3 : 0];
  return Float32Array.from(clean, (value) => sign * value + offset + sigma * random.gaussian());
}

/** A frame that is found and cannot be decoded: its end is loud and clear, but wrong. */
function hopelessStream(chain: Chain): Float32Array {
  const random = new Random(1, 4);
  const bits = chain.mostAt(0);
  const sent = openSender(chain)({ bytes: random.bits(bits), bits }) ?? { bytes: new Uint8Array(0), bits: 0 };
  return Float32Array.from(upTo(sent.bits), (bit) => {
    const isWrong = 2 * bit > sent.bits && random.below(3) === 0;
    return 1 - 2 * (getBit(sent.bytes, bit) ^ Number(isWrong)) + 0.3 * random.gaussian();
  });
}

const HOPELESS_TRIAL = 21;

function trialsOf(code: ChainCode, set: CaseSet): number[] {
  if (set === "worst") return [0, HOPELESS_TRIAL];
  return set === "thorough" ? upTo(frameCount(code, 40_000, 3, 14)) : [0];
}

function packetBytes(packets: readonly Packet[]): Uint8Array {
  return joinAll(
    packets.map(({ position, inverted, corrected, payload }) =>
      joinBytes(int16Bytes([position]), [Number(inverted), corrected, payload.length], payload),
    ),
  );
}

/** The second, where there is one, gives floats of a wide range. */
export function deframerProbes(
  code: ChainCode,
  decodings: readonly ChainDecoding[],
  request: Request,
  takesFloats: boolean,
): Probe[] {
  const { name } = request;
  const probeOf = (floats: boolean): Probe => {
    const probe = floats ? "deframe_bfloat16" : "deframe";
    const known = (trial: number): ProbeCase => {
      const { chain } = decodings[trial % decodings.length] as ChainDecoding;
      const level = (floats ? [1e-9, 3e12, 1] : [32, 50, 9])[trial % 3] as number;
      const samples = streamOf(chain, trial).map((value) =>
        floats ? value * level : clamp(Math.round(value * level), -128, 127),
      );
      const deframer = deframerOf(code.name, decodings);
      const found = packetBytes([...deframer.push(samples), ...deframer.finish()]);
      const given = floats
        ? int16Bytes(new Int32Array(samples.buffer).map((bits) => bits >> 16))
        : Int8Array.from(samples);
      return caseOf(`stream ${trial}`, joinBytes(numberBytes(samples.length), given), found);
    };
    return {
      name: probe,
      role: "decoder",
      entries: [`${name}_deframe_begin`, `${name}_${probe}`, `${name}_deframe_finish`],
      workspaceType: `${name}_deframer`,
      c: {
        buffers: floats ? {} : { samples: PIECE },
        helpers: render("api/probes/found", request).trimEnd(),
        body: render("api/probes/deframe", request, { piece: PIECE, floats }).trimEnd(),
      },
      method: "receive.finish",
      run(loaded, input) {
        const receive = (loaded as { createReceiver(): Receiver }).createReceiver();
        const given = input.slice(NUMBER_BYTES);
        const samples = floats
          ? new Float32Array(Int32Array.from(new Int16Array(given.buffer), (top) => top << 16).buffer)
          : signedView(given);
        return packetBytes([...receive(samples), ...receive.finish()]);
      },
      cases: (set) =>
        floats && set !== "thorough"
          ? []
          : trialsOf(code, set)
              .slice(0, floats ? 3 : undefined)
              .map(known),
    };
  };
  return takesFloats ? [probeOf(false), probeOf(true)] : [probeOf(false)];
}

/** The finder is checked on every candidate that it offers. */
export function finderProbe(code: ChainCode, decoding: ChainDecoding, request: Request): Probe {
  const { name } = request;
  const known = (trial: number): ProbeCase => {
    const level = [640, 2000, 9000, 32768, 3][trial % 5] as number;
    const samples = Int16Array.from(streamOf(decoding.chain, trial), (value) =>
      clamp(Math.round(value * level), -32768, 32767),
    );
    const [search, llr] = [syncSearch([decoding]), new Int8Array(code.sentBits)];
    beginSyncSearch(search);
    const found = Array.from(samples, (sample, index) => {
      holdInteger(search.window, sample);
      const polarity = findFrame(search, llr);
      return polarity === 0 ? [] : joinBytes([samples.length - index, polarity], llr);
    });
    return caseOf(
      `stream ${trial}`,
      joinBytes(numberBytes(samples.length), int16Bytes(samples)),
      joinAll(found),
    );
  };
  return {
    name: "find",
    role: "decoder",
    entries: [`${name}_find_begin`, `${name}_find`],
    workspaceType: `${name}_finder`,
    c: { buffers: { llr: code.sentBits }, body: render("api/probes/find", request).trimEnd() },
    cases: (set) => trialsOf(code, set).map(known),
  };
}
