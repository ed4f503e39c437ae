// The functions that take a message's length at run time. Each is held to the model of a code shortened to it.
import { type Code, type Decoder, FAILED } from "../../../src/core/code.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { bitsToLlrs, byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { packBits } from "../../../src/math/algebra/bits.ts";
import type { CaseSet, Probe, ProbeCase } from "../../../targets/probe.ts";
import type { Request } from "../../plan/part.ts";
import { render } from "../../plan/print/render.ts";
import {
  bitsField,
  int16Bytes,
  int16Field,
  joinBytes,
  NUMBER_BYTES,
  numberBytes,
  signedView,
} from "../../plan/probes/bytes.ts";
import { TestFrames } from "../../plan/probes/frames.ts";

/** The messages of whole bytes that a code carries. */
export interface ByteLengths {
  readonly stepBytes: number;
  readonly longest: number;
  readonly parityBits: number;
  readonly parityBytes: number;
  shortenedTo(bytes: number): Code;
}

export function byteLengthsOf({ lengths, messageBits, sentBits }: Code): ByteLengths | undefined {
  if (lengths === undefined) return undefined;
  let stepBytes = 1;
  while ((8 * stepBytes) % lengths.stepBits !== 0) stepBytes++;
  const parityBits = sentBits - messageBits;
  return {
    stepBytes,
    longest: stepBytes * Math.floor(messageBits / (8 * stepBytes)),
    parityBits,
    parityBytes: byteLength(parityBits),
    shortenedTo: (bytes) => lengths.shortenedTo(8 * bytes),
  };
}

/** A case's input is the length that is asked for, the length of the message that is given, and then the frame. */
const HEAD_BYTES = 2 * NUMBER_BYTES;

/** `refusal` is the answer to a length that is not carried. The loader throws for those, so only C is asked. */
function casesOf(
  { stepBytes, longest, shortenedTo }: ByteLengths,
  { target }: Request,
  carried: (code: Code, index: number) => Omit<ProbeCase, "label">,
  refusal: (bytes: number) => Omit<ProbeCase, "label">,
): (set: CaseSet) => ProbeCase[] {
  const shares = { golden: [0.3], thorough: [0.3, 0.9, 0, 0.5, 0.1, 1], typical: [1], worst: [] };
  const refused = [0, longest + stepBytes, ...(stepBytes > 1 ? [stepBytes - 1] : [])];
  return (set) => [
    ...shares[set].map((share, index) => {
      const bytes = stepBytes * Math.max(1, Math.round((share * longest) / stepBytes));
      const found = carried(shortenedTo(bytes), index);
      const input = joinBytes(numberBytes(bytes, bytes), found.input);
      return { ...found, input, label: `message of ${bytes} bytes` };
    }),
    ...(set === "thorough" && target.language === "c" ? refused : []).map((bytes) => {
      const found = refusal(bytes);
      const input = joinBytes(numberBytes(bytes, 0), found.input);
      return { ...found, input, label: `message of ${bytes} bytes, which is not carried` };
    }),
  ];
}

export function encodeLengthProbe(code: Code, lengths: ByteLengths, request: Request): Probe {
  const answer = (input: Uint8Array, codeword: Uint8Array): Omit<ProbeCase, "label"> => ({
    input,
    expected: joinBytes(int16Bytes([codeword.length]), codeword),
    fields: [int16Field("bytes written"), bitsField("codeword", codeword.length)],
  });
  const carried = (shortened: Code, index: number): Omit<ProbeCase, "label"> => {
    const { message, codeword } = new TestFrames(shortened).random(index);
    return answer(message, codeword);
  };
  return {
    name: "encode_length",
    role: "encoder",
    entries: [`${request.name}_encode_length`],
    c: {
      buffers: { message: byteLength(code.messageBits), codeword: byteLength(code.sentBits) },
      body: render("block/probes/encode-length", request).trimEnd(),
    },
    run: (loaded, input) => answer(input, (loaded as Codec).encode(input.subarray(HEAD_BYTES))).expected,
    cases: casesOf(lengths, request, carried, () => answer(new Uint8Array(0), new Uint8Array(0))),
  };
}

export function decodeLengthProbes(
  code: Code,
  lengths: ByteLengths,
  model: Decoder,
  request: Request,
): Probe[] {
  const answer = (
    input: Uint8Array,
    status: number,
    corrected: number,
    message: Uint8Array,
  ): Omit<ProbeCase, "label"> => ({
    input,
    expected: joinBytes(int16Bytes([status, corrected]), message),
    fields: [int16Field("status"), int16Field("symbols corrected"), bitsField("message", message.length)],
  });
  return [false, true].map((hard): Probe => {
    const entry = hard ? "decode_hard_length" : "decode_length";
    const carried = (shortened: Code, index: number): Omit<ProbeCase, "label"> => {
      const decoder = shortened.createDecoder(model.settings);
      const { llr } = new TestFrames(shortened).mixed(decoder, index);
      const packed = packBits(llr.map((value) => Number(value < 0)));
      if (hard) bitsToLlrs(packed, decoder.hardLlr, llr);
      const message = new Uint8Array(byteLength(shortened.messageBits));
      const status = decoder.decode(llr, message);
      return answer(hard ? packed : joinBytes(llr), status, decoder.corrected?.() ?? 0, message);
    };
    const parity = new Uint8Array(hard ? lengths.parityBytes : lengths.parityBits);
    return {
      name: entry,
      role: "decoder",
      entries: [`${request.name}_${entry}`, `${request.name}_corrected`],
      workspaceType: `${request.name}_decoder`,
      c: {
        buffers: {
          input: hard ? byteLength(code.sentBits) : code.sentBits,
          message: byteLength(code.messageBits),
        },
        body: render("block/probes/decode-length", request, { entry, hard }).trimEnd(),
      },
      run(loaded, input) {
        const [codec, frame] = [loaded as Codec, input.subarray(HEAD_BYTES)];
        const { ok, message } = hard ? codec.decodeHard(frame) : codec.decode(signedView(frame));
        return answer(frame, ok ? 1 : FAILED, codec.corrected(), message).expected;
      },
      cases: casesOf(lengths, request, carried, () => answer(parity, FAILED, 0, new Uint8Array(0))),
    };
  });
}
