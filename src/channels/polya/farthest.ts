import type { LpDecoder } from "../../decoders/lp/decoder.ts";
import { TOLERANCE } from "../../decoders/lp/polytope.ts";
import type { Outcome } from "../../decoders/lp/relax.ts";
import { InputError } from "../../input/errors.ts";
import { FILL } from "../../math/matrix/layout.ts";
import type { Receiver } from "../channel.ts";

/** The search for the nearest codeword to some signs. */
interface Nearest {
  readonly outcome: Outcome;
  /** Of its answer, rounded. */
  readonly distance: number;
  /** No codeword is nearer. */
  readonly least: number;
}

function nearestTo(decoder: LpDecoder, signs: Float32Array): Nearest {
  const outcome = decoder.search(signs);
  let [distance, least] = [0, outcome.bound];
  for (const [index, column] of decoder.frame.sentColumns.entries()) {
    const sign = signs[index] as number;
    const one = column !== FILL && (outcome.point[column] as number) > 0.5;
    distance += Number(one ? sign > 0 : sign < 0);
    least += Number(sign < 0);
  }
  return { outcome, distance, least: Math.ceil(least - 1e3 * TOLERANCE) };
}

const onesDistances = new WeakMap<LpDecoder, Nearest>();

/** How far the word of ones lies from the code. */
function onesDistance(decoder: LpDecoder): Nearest {
  const ones = new Float32Array(decoder.frame.sentColumns.length).fill(-1);
  const found = onesDistances.get(decoder) ?? nearestTo(decoder, ones);
  onesDistances.set(decoder, found);
  return found;
}

/**
 * Minimum-or-maximum-distance decoding (Cohen 2008, section 5.2). The farthest codeword is the one nearest to the
 * complement of what arrived. The nearest wins unless it is more than `lead` flips farther from its own word,
 * which is eq. 2.2 with lead = 2 d0 - n.
 */
export function nearestOrFarthest(decoder: LpDecoder, lead: number): Receiver {
  if ((decoder.settings.prior ?? 0.5) !== 0.5)
    throw new InputError("rule=mmdd compares distances alone, so it takes no --prior. Add rule=mdd.");
  // An urn keeps to one side, so the side that won last is searched first.
  let side = lead < 0 ? -1 : 1;
  return ({ samples }, message) => {
    const ones = onesDistance(decoder);
    const searchSide = (sign: number): Nearest =>
      nearestTo(
        decoder,
        samples.map((sample) => sign * Math.sign(sample)),
      );
    const first = searchSide(side);
    // Lemma 1: with the word of ones in the code, the two sides mirror each other.
    const mirrored = ones.outcome.certain && ones.distance === 0;
    // By the triangle inequality, the other side is at least ones.least - first.distance away.
    const unbeatable = first.outcome.certain && 2 * first.distance <= ones.least + side * lead;
    if (mirrored || unbeatable) return decoder.accept(first.outcome, message);

    const second = searchSide(-side);
    const stays = first.distance <= second.distance + side * lead;
    const [winner, loser] = stays ? [first, second] : [second, first];
    if (!stays) side = -side;
    const certain = winner.outcome.certain && winner.distance <= loser.least + side * lead;
    const programs = first.outcome.programs + second.outcome.programs;
    return decoder.accept({ ...winner.outcome, certain, programs }, message);
  };
}
