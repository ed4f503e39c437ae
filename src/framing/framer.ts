import { describeLengths } from "../core/chain/chain.ts";
import type { ChainCode } from "../core/chain/code.ts";
import { openSender } from "../core/chain/send.ts";
import { InputError } from "../input/errors.ts";

/** From a payload to the bytes that are sent. It holds what runs on from frame to frame. `what` opens an error. */
export type Framer = (payload: Uint8Array, what?: string) => Uint8Array;

export function openFramer({ name, chain }: ChainCode): Framer {
  const send = openSender(chain);
  const lengths = new Set(chain.lengthsAt(0));
  return (bytes, what = "the payload") => {
    const bits = 8 * bytes.length;
    const refusal = (cause: string): InputError =>
      new InputError(`${what} has ${bytes.length} bytes, and ${cause}.`);
    if (!lengths.has(bits)) throw refusal(`${name} carries ${describeLengths(chain.lengthsAt(0))}`);
    const frame = send({ bytes, bits });
    if (frame === undefined)
      throw refusal(`with its stuffed bits it is too long for the largest frame of ${name}`);
    return frame.bytes;
  };
}
