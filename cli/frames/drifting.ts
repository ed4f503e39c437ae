import type { Follower, StreamFrame } from "../../src/channels/channel.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { type Batches, mapFrames } from "../../src/samples/batches.ts";
import { readCheckedPieces } from "./read.ts";
import { adjust, type Interpretation, type Received, sourceOf } from "./receive.ts";

/** Hex fills a frame's last byte, and so may end in this many bits that were not sent. */
const HEX_PADDING = 7;

/** Padding, and doubt about where a frame ends, leave gaps of up to this many samples. */
const SMALL_GAP = 16;

/** Text gives a frame a line. Raw input has no lines, so it is always a stream. */
export function isStream({ format, stream }: Interpretation): boolean {
  return stream === true || !["hex", "bits", "llr"].includes(format);
}

/** One frame a line, of whatever length. */
export function framesByLine(
  path: string | undefined,
  flags: Interpretation,
  receive: (values: Float64Array, padding: number) => Received,
): Batches<Received> {
  return mapFrames(readCheckedPieces(sourceOf(path, flags), flags.format), (values) =>
    receive(values, flags.format === "hex" ? HEX_PADDING : 0),
  );
}

/** The frames of a stream with no boundaries. Says where samples belong to none. */
export async function* framesOfStream(
  path: string | undefined,
  flags: Interpretation,
  follower: Follower,
): Batches<Received> {
  let [heard, end] = [0, 0];
  const noteGap = (until: number): void => {
    if (until - end > SMALL_GAP)
      console.error(`Samples ${end} to ${until - 1} hold no whole frame, and were skipped.`);
  };
  function* noting(frames: Iterable<StreamFrame>): Generator<Received> {
    for (const { message, status, position, length } of frames) {
      noteGap(position);
      end = position + length;
      yield { message, status, values: new Float64Array(0), place: { position, length } };
    }
  }
  for await (const batch of readCheckedPieces(sourceOf(path, flags), flags.format)) {
    for (const values of batch) {
      heard += values.length;
      yield noting(follower.push(adjust(values, flags)));
    }
  }
  yield noting(follower.finish());
  noteGap(heard);
  if (end === 0 && heard > 0)
    throw new UnmetError(`the ${heard} samples hold no whole frame. Check the code and --format.`);
}
