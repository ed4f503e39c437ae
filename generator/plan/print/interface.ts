import { hexId } from "../../../src/core/code.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { llrMeans } from "../../../src/math/fixed/gain.ts";
import type { Feature, Part } from "../part.ts";

/** What templates know of the parts that share a name. */
export function interfaceOf(parts: readonly Part[]): object {
  const { code } = parts[0] as Part;
  const model = parts.find((part) => part.model !== undefined)?.model;
  const has = (feature: Feature): boolean => parts.some((part) => part.features.includes(feature));
  return {
    messageBits: code.messageBits,
    messageBytes: byteLength(code.messageBits),
    sentBits: code.sentBits,
    codewordBytes: byteLength(code.sentBits),
    codeId: hexId(code),
    decoder: model && {
      llrScale: model.settings.llrScale,
      llrScaleQ8: Math.round(model.settings.llrScale * 256),
      llrMeans: llrMeans(code),
      llrMax: model.settings.llrMax,
      iterations: model.settings.iterations ?? 0,
      hardLlr: model.hardLlr,
      detectsFailure: model.detectsFailure,
      posteriors: model.steps?.posteriors.length ?? 0,
    },
    encode: has("encode"),
    encodeStream: has("encodeStream"),
    encodeBatch: has("encodeBatch"),
    decode: has("decode"),
    decodeHard: has("decodeHard"),
    hardCanFail: model?.detectsFailure === true && !parts.some((part) => part.perfect),
    decodeSteps: has("decodeSteps"),
    decodeSoft: has("decodeSoft"),
    decodeBatch: has("decodeBatch"),
  };
}
