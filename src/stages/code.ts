import type { NestedCode } from "../core/chain/stage.ts";
import type { Code } from "../core/code.ts";
import { checkWrappable } from "../core/decoding/nesting.ts";
import { byteLength, getBit } from "../math/algebra/bits.kernel.ts";
import { upTo } from "../math/numeric/arrays.ts";
import { Random } from "../math/random.ts";
import type { StageMaker } from "./maker.ts";

const FILLS = ["zeros", "shorten-start", "shorten-end"] as const;

/** For an input of exactly one message. */
export function codeStage(code: Code): NestedCode {
  return {
    kind: "code",
    name: "code",
    summary: `${code.name} (${code.sentBits},${code.messageBits})`,
    get definition() {
      return String(code.id);
    },
    code,
    length: () => code.sentBits,
  };
}

function startsWithMessage(code: Code): boolean {
  const [encoder, word] = [code.createEncoder(), new Uint8Array(byteLength(code.sentBits))];
  return upTo(32).every((trial) => {
    const message = new Random(1, trial).bits(code.messageBits);
    encoder.encode(message, word);
    return upTo(code.messageBits).every((bit) => getBit(word, bit) === getBit(message, bit));
  });
}

export const CODE: StageMaker = {
  name: "code",
  help: "Any block code, convolutional code or other CODE. What reaches it is cut into its messages.",
  keys: {
    code: "The CODE. The path of a matrix file starts from the link file's folder.",
    fill: "What completes a last, short message. zeros: zeros after it. shorten-start or shorten-end: zeros before or after it, which are not sent.",
  },
  make(recipe, { lengths, resolver }) {
    const code = checkWrappable(recipe, resolver.code(recipe.string("code")));
    const { messageBits, sentBits } = code;
    const fill = recipe.has("fill") ? recipe.choice("fill", FILLS) : undefined;
    const stage = codeStage(code);
    if (lengths.length === 1 && lengths[0] === messageBits) return stage;
    const misfit = lengths.find((bits) => bits % messageBits !== 0);
    if (misfit !== undefined && fill === undefined) {
      throw recipe.error(
        `${misfit} bits reach it, and a message of ${code.name} has ${messageBits}. Change one, or add fill: ${FILLS.join(", ")}.`,
      );
    }
    const shortens = misfit !== undefined && fill !== "zeros";
    if (shortens && !startsWithMessage(code))
      throw recipe.error(
        `a word of ${code.name} does not start with its message, so it cannot be shortened here. Use fill: zeros.`,
      );
    const leads = shortens && fill === "shorten-start";
    const how = shortens ? `shortened at its ${leads ? "start" : "end"}` : "in as many words as it takes";
    return {
      ...stage,
      summary: `${stage.summary}, ${how}`,
      definition: `${stage.definition} ${Number(shortens)} ${Number(leads)}`,
      needsLength: shortens,
      blocks: {
        messageBits,
        sentBits,
        shortens,
        leads,
        unit: [messageBits, sentBits, ...lengths].every((bits) => bits % 8 === 0) ? 8 : 1,
      },
      length(bits) {
        const words = Math.ceil(bits / messageBits);
        return shortens ? bits + words * (sentBits - messageBits) : words * sentBits;
      },
    };
  },
};
