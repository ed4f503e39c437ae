import type { Channel, Exchange, Reception } from "../../channels/channel.ts";
import { joinDetector } from "../../channels/receiver.ts";
import { FINE_SHIFT, iterateBitPlane } from "../../codes/fountain/soft/sum-product.kernel.ts";
import { FAILED } from "../../core/code.ts";
import { kindOf } from "../../core/decoding/descriptor.ts";
import { steppedDecoder } from "../../core/decoding/stepped.ts";
import { InputError } from "../../input/errors.ts";
import { hammingDistance, packSigns } from "../../math/algebra/bits.ts";
import { decideReading, fitsStream, hearStream, isWholeStream, solveStream } from "./decoder.kernel.ts";
import { addBeliefs } from "./ordered.kernel.ts";
import { type Answered, askPair, askSensor, askUntilDone } from "./requests.ts";
import { type BlindDecoder, searchFurther, wantedBytes } from "./server.kernel.ts";
import { createServer, type Recovery } from "./server.ts";
import type { SourceSettings } from "./settings.ts";
import { SOURCE_DECODERS } from "./settings.ts";
import { encodeReading } from "./stream.kernel.ts";

// For the simulator. The channel turns a reading into the side information, and the stream arrives unharmed.
// Each frame has a new server, which has learnt nothing, so that frames stay independent.

const sideOf = ({ samples }: Reception): Uint8Array => packSigns(samples);

/** As `SourceServer.recover`, with the channel's own detector in the loop. */
function detectorRecovery(
  blind: BlindDecoder,
  settings: SourceSettings,
  channel: Channel,
): (reception: Reception, stream: Uint8Array) => Answered {
  const { decoder, search } = blind;
  const { plan, plane } = decoder;
  const nothingLearnt = new Int32Array(blind.flips.length);
  let received: Uint8Array = new Uint8Array(0);
  const update = (llr: Int8Array): void => plane.channel.set(llr);
  const view = steppedDecoder(settings, settings.llrMax, {
    posteriors: plane.posteriors,
    begin(llr) {
      hearStream(decoder, received, received.length);
      search.beliefs.fill(0);
      update(llr);
    },
    iterate() {
      if (isWholeStream(plan, received.length)) return solveStream(decoder);
      iterateBitPlane(decoder.graph, decoder.tables, plane);
      decideReading(decoder);
      addBeliefs(search, decoder);
    },
    isDecoded: () => fitsStream(decoder, received),
    finish: (reading) => reading.set(decoder.reading),
    soft: {
      update,
      extrinsic: (out) => out.set(plane.extrinsic.subarray(0, plan.bits).map((llr) => llr / 2 ** FINE_SHIFT)),
    },
  });
  const receive = joinDetector(channel.createDetector(settings, view), view, plan.bits);
  return (reception, stream) =>
    askUntilDone(wantedBytes(blind, nothingLearnt, 0), (bytes): Recovery => {
      const reading = new Uint8Array(decoder.reading.length);
      received = stream.subarray(0, bytes);
      const iterations = receive(reception, reading);
      if (iterations !== FAILED) return { reading, wanted: 0, iterations };
      if (searchFurther(blind, received))
        return { reading: decoder.reading.slice(), wanted: 0, iterations: settings.iterations };
      return { reading: undefined, wanted: wantedBytes(blind, nothingLearnt, bytes), iterations: 0 };
    });
}

/** With a `share`, the side information is a second sensor's reading, and the server has neither. */
export function openExchange(
  blind: BlindDecoder,
  settings: SourceSettings,
  share: number | undefined,
  channel: Channel,
): Exchange {
  if (channel.lengths !== undefined)
    throw new InputError(
      "side information has the reading's length. Choose a channel that loses and adds no bits.",
    );
  const { knowsChannel } = kindOf(SOURCE_DECODERS, settings);
  if (share === undefined) {
    const recover = knowsChannel
      ? detectorRecovery(blind, settings, channel)
      : (reception: Reception, stream: Uint8Array) =>
          askSensor(createServer(blind), sideOf(reception), stream);
    return (reading, stream, reception) => {
      const answer = recover(reception, stream);
      return {
        status: answer.reading === undefined ? FAILED : answer.iterations,
        wrongBits: hammingDistance(reading, answer.reading ?? sideOf(reception)),
        askedBits: 8 * answer.bytes,
        otherBits: 0,
      };
    };
  }
  if (knowsChannel)
    throw new InputError(
      "a pair of sensors has no side information for a detector. Leave out share or --decoder.",
    );
  return (reading, stream, reception) => {
    const other = sideOf(reception);
    const otherStream = new Uint8Array(stream.length);
    encodeReading(blind.decoder.plan, other, otherStream);
    const { readings, bytes, iterations } = askPair(createServer(blind), stream, otherStream, share);
    const [first, second] = readings ?? [blind.zeros, blind.zeros];
    return {
      status: readings === undefined ? FAILED : iterations,
      wrongBits: Math.max(hammingDistance(reading, first), hammingDistance(other, second)),
      askedBits: 8 * bytes[0],
      otherBits: 8 * bytes[1],
    };
  };
}
