import type { Code } from "../../../src/core/code.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { CompiledDecoder } from "../../compile/parts.ts";
import { type CallerArray, output, type Step } from "../../compile/program.ts";
import type { Request } from "../../plan/part.ts";

/** What a decoder of whole symbols adds for a receiver, which fills its `costs`: the member `member` of its workspace. */
export function fromSymbolCosts(
  { messageBits }: Code,
  { name, detector }: Request,
  costs: Int32Array,
  member: string,
  decide: (message: CallerArray) => readonly Step[],
): Pick<CompiledDecoder, "shared" | "entries" | "prototypes" | "symbolCosts"> {
  if (!detector) return {};
  const message = output("message", "Uint8Array", byteLength(messageBits));
  return {
    shared: [costs],
    symbolCosts: { member, length: costs.length },
    entries: [{ name: "decode_symbols", parameters: [message], steps: decide(message), exported: true }],
    prototypes: `/* For the receiver: decodes from the costs that it has left in work->${member}. */
int ${name}_decode_symbols(${name}_decoder *work, uint8_t *message);`,
  };
}
