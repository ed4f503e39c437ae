import { checkDecoderOptions } from "../registry/decoders.ts";
import { resolveWithFiles } from "../registry/resolve.ts";
import { packetReceiver, type Receive } from "../stages/packet/receiver.ts";
import type { CodecOptions } from "./codec.ts";

/** Starts a stream of samples for a `packet:` CODE, as the emitted loader's `createReceiver()` does. */
export function createReceiver(code: string, options: CodecOptions = {}): Receive {
  const { files, ...decoder } = options;
  const packet = resolveWithFiles(code, files);
  return packetReceiver(packet, packet.createDecoder(checkDecoderOptions(decoder)));
}
