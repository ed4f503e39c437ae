import { ChainCode } from "../core/chain/code.ts";
import { openDeframer, type Packet } from "../framing/deframer.ts";
import { openFramer } from "../framing/framer.ts";
import { isSearchable, noSyncError } from "../framing/search.ts";
import { checkType } from "../input/arguments.ts";
import { checkDecoderOptions } from "../registry/decoders.ts";
import { resolveWithFiles } from "../registry/resolve.ts";
import type { CodecOptions } from "./codec.ts";

/** Takes the next samples of a stream, one a bit, positive for 0, at any scale, and gives the packets found. */
export interface Receiver {
  (samples: ArrayLike<number>): Packet[];
  /** Gives the packets that a false header or a slicer still holds back, and starts a new stream. */
  finish(): Packet[];
}

/** Starts a stream of samples for a link or a `packet:` CODE, as the emitted loader's `createReceiver()` does. */
export function createReceiver(code: string, options: CodecOptions = {}): Receiver {
  const { files, ...decoder } = options;
  const { push, finish } = openDeframer(resolveWithFiles(code, files), checkDecoderOptions(decoder));
  return Object.assign(push, { finish });
}

/** Starts a stream of frames. The result takes a payload of any length that the link carries. */
export function createSender(
  code: string,
  { files }: Pick<CodecOptions, "files"> = {},
): (payload: Uint8Array) => Uint8Array {
  const link = resolveWithFiles(code, files);
  if (!(link instanceof ChainCode && isSearchable(link.chain.withoutPreamble())))
    throw noSyncError(link.name);
  const frame = openFramer(link);
  return (payload) => {
    checkType("the payload", payload, "Uint8Array");
    return frame(payload);
  };
}
