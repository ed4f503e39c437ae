// NAME_corrected(), which every block decoder has.
import type { Code, Decoder } from "../../../src/core/code.ts";
import type { Codec } from "../../../src/library/codec.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Probe } from "../../../targets/probe.ts";
import type { LoaderExtension, Request } from "../part.ts";
import { render } from "../print/render.ts";
import { int16Bytes, int16Field, joinBytes, signedView } from "./bytes.ts";
import { TestFrames } from "./frames.ts";

export const CORRECTED_LOADER: LoaderExtension = {
  exports: ["corrected"],
  methods: "    corrected: () => wasm.corrected(),",
  types:
    "  /** The symbols that were mended in the last frame, those of the parity included. */\n  corrected(): number;",
};

/** Noisy frames, one with erasures, and one that is lost. */
const FRAME_KINDS = { golden: [0], thorough: [0, 1, 3, 4, 5], typical: [0], worst: [] };

export function correctedProbe(code: Code, model: Decoder, request: Request): Probe {
  const { name } = request;
  const message = new Uint8Array(byteLength(code.messageBits));
  const frames = new TestFrames(code);
  return {
    name: "corrected",
    role: "decoder",
    entries: [`${name}_decode`, `${name}_corrected`],
    workspaceType: `${name}_decoder`,
    c: {
      buffers: { llr: code.sentBits, message: message.length },
      body: render("block/probes/corrected", request).trimEnd(),
    },
    method: "corrected",
    run(loaded, input) {
      (loaded as Codec).decode(signedView(input));
      return int16Bytes([(loaded as Codec).corrected()]);
    },
    cases: (set) =>
      FRAME_KINDS[set].map((index) => {
        const { label, llr } = frames.mixed(model, index);
        model.decode(llr, message);
        const expected = int16Bytes([model.corrected?.() ?? 0]);
        return { label, input: joinBytes(llr), expected, fields: [int16Field("symbols corrected")] };
      }),
  };
}
