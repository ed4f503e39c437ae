import { type Decoder, FAILED, type SoftExchange } from "../core/code.ts";
import { runSteps } from "../core/decoding/stepped.ts";
import { InputError } from "../input/errors.ts";
import type { Channel, Detector, Receiver, Reception } from "./channel.ts";

/** Joins the channel's detector to a decoder. A frame of a length that the detector cannot follow fails. */
export function joinChannel(channel: Channel, decoder: Decoder, sentBits: number): Receiver {
  const receive =
    channel.joinDecoder?.(decoder) ??
    joinDetector(channel.createDetector(decoder.settings, decoder), decoder, sentBits);
  return (reception, message) => {
    if (lengthFault(channel, reception) === undefined) return receive(reception, message);
    message.fill(0);
    return FAILED;
  };
}

/** Says so where a frame has drifted past the channel's limit. */
export function lengthFault({ lengths }: Channel, { samples, slack }: Reception): string | undefined {
  if (lengths === undefined) return undefined;
  const { before = 0, after = 0 } = slack ?? {};
  const fits =
    samples.length - (before >> 1) >= lengths.least && samples.length - before - after <= lengths.most;
  return fits ? undefined : lengths.refusal(samples.length);
}

/** The one detector-decoder loop. A detector that does not iterate runs once, before the decoder. */
export function joinDetector(detector: Detector, decoder: Decoder, sentBits: number): Receiver {
  if (detector.refine !== undefined) return iterate(detector, decoder, sentBits);
  if (detector.detectFloat !== undefined && decoder.decodeFloat !== undefined) {
    const exact = new Float32Array(sentBits);
    return (reception, message) => {
      detector.detectFloat?.(reception, exact);
      return decoder.decodeFloat?.(exact, message) ?? FAILED;
    };
  }
  const llr = new Int8Array(sentBits);
  return (reception, message) => {
    detector.detect(reception, llr);
    return decoder.decode(llr, message);
  };
}

/** What passes between a detector and a decoder, in integers or in floating point. */
interface DetectorLoop {
  begin(reception: Reception): void;
  refine(): void;
}

function detectorLoop<Input, Output>(
  detector: { detect(reception: Reception, llr: Input): void; refine(extrinsic: Output, llr: Input): void },
  decoder: SoftExchange<Input, Output> & { begin(llr: Input): void },
  llr: Input,
  extrinsic: Output,
): DetectorLoop {
  return {
    begin(reception) {
      detector.detect(reception, llr);
      decoder.begin(llr);
    },
    refine() {
      decoder.extrinsic(extrinsic);
      detector.refine(extrinsic, llr);
      decoder.update(llr);
    },
  };
}

function iterate(detector: Detector, { steps, settings }: Decoder, sentBits: number): Receiver {
  const soft = steps?.soft;
  if (steps === undefined || soft === undefined) {
    throw new InputError(
      `this code's ${settings.decoder} decoder has no soft output to feed back to the channel's detector. ` +
        "Choose a soft decoder, or a detector that runs once.",
    );
  }
  const { interval = 1, detectFloat, refineFloat } = detector;
  const loop =
    steps.softFloat && detectFloat && refineFloat
      ? detectorLoop(
          { detect: detectFloat.bind(detector), refine: refineFloat.bind(detector) },
          steps.softFloat,
          new Float32Array(sentBits),
          new Float32Array(sentBits),
        )
      : detectorLoop(
          { detect: detector.detect.bind(detector), refine: (told, llr) => detector.refine?.(told, llr) },
          {
            begin: (llr) => steps.begin(llr),
            extrinsic: (out) => soft.extrinsic(out),
            update: (llr) => soft.update(llr),
          },
          new Int8Array(sentBits),
          new Int16Array(sentBits),
        );
  return (reception, message) => {
    loop.begin(reception);
    return runSteps(steps, settings, message, (done) => {
      if (done % interval === 0) loop.refine();
    });
  };
}
