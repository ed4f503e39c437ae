import { byteLength, clearPadding } from "../../math/algebra/bits.kernel.ts";
import { quantiseLlrs } from "../../math/fixed/quantise.ts";
import type { Decoder } from "../code.ts";
import { wrapDecoder } from "../decoding/wrap.ts";
import { asBits, ChainReceiver, type Reception, statusOf } from "./receive.ts";
import { isSoft, type SoftPass, softPass } from "./unwrap.ts";
import type { ChainDecoding, StageDecoding } from "./verdict.ts";

/** The code of a chain that is one decoder behind soft stages. It can do whatever that decoder can. */
export function soleCode({
  chain,
  codes,
}: ChainDecoding): (StageDecoding & { decoder: Decoder }) | undefined {
  const [code] = codes;
  if (codes.length !== 1 || code?.stage.kind !== "code" || code.stage.blocks !== undefined) return undefined;
  const plain = chain.stages.slice(code.index + 1).every(isSoft) && chain.follows(chain.air);
  return plain && code.decoder !== undefined ? { ...code, decoder: code.decoder } : undefined;
}

function deliver(reception: Reception, bits: number, message: Uint8Array): void {
  message.set(asBits(reception.data).bytes.subarray(0, byteLength(bits)));
  clearPadding(message, bits);
}

function wrappedDecoder(decoding: ChainDecoding, code: StageDecoding, decoder: Decoder): Decoder {
  const { chain, settings, detectsFailure } = decoding;
  const receiver = new ChainReceiver(decoding);
  const outer = chain.stages.slice(code.index + 1).filter(isSoft);
  const passes = outer.map(softPass);
  const [messageBits, sentBits] = [chain.mostAt(code.index), chain.mostAt(code.index + 1)];
  const unwrap = <V extends Int8Array | Float32Array>(llr: V): V =>
    passes.reduceRight(
      (values, pass, order) => pass.unwrap(values, chain.mostAt(code.index + 1 + order)),
      llr,
    );
  const spread = <V extends Int16Array | Float32Array>(beliefs: V, out: V): void =>
    out.set(passes.reduce((values, pass) => (pass as Required<SoftPass>).spread(values), beliefs));
  const spreads = passes.every((pass) => pass.spread !== undefined);
  let heard: Int8Array = new Int8Array(sentBits);

  const wrapped = wrapDecoder(decoder, {
    sentBits,
    unwrap(llr, inner) {
      heard = unwrap(llr);
      inner.set(heard);
    },
    unwrapFloat(llr, inner) {
      inner.set(unwrap(llr));
      if (code.spareEvidence !== undefined) heard = quantiseLlrs(inner, settings.llrScale, settings.llrMax);
    },
    ...(spreads && { spread, spreadFloat: spread }),
    ...((code.index > 0 || code.spareEvidence !== undefined) && {
      envelope: {
        bytes: byteLength(messageBits),
        mayFail: detectsFailure,
        open(block, message) {
          const reception = receiver.begin(heard);
          receiver.conclude(reception, heard, { bytes: block, bits: messageBits }, 1);
          receiver.run(reception, code.index, 0);
          deliver(reception, chain.mostAt(0), message);
          return statusOf(reception) >= 0;
        },
      },
    }),
  });
  if (!spreads || !outer.some((stage) => stage.kind === "placement" && stage.marks)) return wrapped;
  const foreknown = new Int16Array(chain.mostAt(chain.air));
  spread(new Int16Array(sentBits), foreknown);
  return { ...wrapped, foreknown };
}

/** The decoder of a chain whose frames all have one length. */
export function chainDecoder(decoding: ChainDecoding): Decoder {
  const code = soleCode(decoding);
  if (code !== undefined) return wrappedDecoder(decoding, code, code.decoder);
  const { chain, settings, hardLlr, detectsFailure } = decoding;
  const receiver = new ChainReceiver(decoding);
  return {
    settings,
    hardLlr,
    detectsFailure,
    decode(llr, message) {
      const reception = receiver.begin(llr);
      receiver.run(reception, chain.air, 0);
      deliver(reception, chain.mostAt(0), message);
      return statusOf(reception);
    },
  };
}
