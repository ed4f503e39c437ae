import type { Channel } from "../channels/channel.ts";
import { sum } from "../math/numeric/arrays.ts";
import { binaryEntropy } from "../math/numeric/probability.ts";
import { Random } from "../math/random.ts";
import { type BitKind, byEdges, degreeOf, type Ensemble } from "./ensemble/ensemble.ts";
import type { Subject } from "./ensemble/subject.ts";
import { equivocationOf, varianceOfEquivocation } from "./information.ts";
import { refuseOutage, sampleLlrs, WIDE } from "./sample-channel.ts";
import { erasureChance, foldLlrs, meanOver, mixtureOf } from "./symmetric.ts";
import { detectorTransfer, isIterative, type Transfer } from "./transfer.ts";

/** Turns information into a weight that adds up at a bit, and back. */
interface Scale {
  weigh(information: number): number;
  information(weight: number): number;
}

const GAUSSIAN: Scale = {
  weigh: (information) => varianceOfEquivocation(1 - information),
  information: (variance) => 1 - equivocationOf(variance),
};

/** Exact on the erasure channel (Ratzer 2003, eq. I.17). */
const ERASURES: Scale = {
  weigh: (information) => Math.min(700, -Math.log1p(-Math.min(1, information))),
  information: (weight) => -Math.expm1(-weight),
};

/** A measured curve ends too roughly for a tunnel to be followed further. */
const GOAL = { measured: 0.99, computed: 1 - 1e-5 };
const MOST_STEPS = 5000;

export interface Chart {
  /** With the channel, and any `partner`. */
  readonly bits: Transfer;
  readonly checks: Transfer;
  /** The detector or the convolutional code that the bits also hear. */
  readonly partner: Transfer | undefined;
  /** What the bits tell the checks in each iteration, until decoding ends or sticks. */
  readonly staircase: readonly number[];
  readonly open: boolean;
}

/** Eq. I.21. */
function checkTransfer({ checks }: Ensemble, { weigh, information }: Scale): Transfer {
  const kinds = byEdges(checks);
  return (told) =>
    1 - sum(kinds.map(([kind, share]) => share * information((degreeOf(kind) - 1) * weigh(1 - told))));
}

/** Eq. I.15, or with a partner I.22. The partner hears from every bit alike, those in no check included. */
function bitTransfer(
  { bits }: Ensemble,
  scale: Scale,
  capacity: number,
  partner: Transfer | undefined,
): Transfer {
  const { weigh, information } = scale;
  const kinds = byEdges(bits).filter(([, share]) => share > 0);
  const nodes = sum(bits.map(({ share }) => share));
  return (told) => {
    const heard = (kind: BitKind, edges: number): number => edges * weigh(told) + kind.sent * weigh(capacity);
    const toPartner = sum(bits.map((kind) => kind.share * information(heard(kind, degreeOf(kind))))) / nodes;
    const help = partner === undefined ? 0 : weigh(partner(toPartner));
    const own = (kind: BitKind): number => heard(kind, degreeOf(kind) - 1) + (kind.sent > 0 ? help : 0);
    return sum(kinds.map(([kind, share]) => share * information(own(kind))));
  };
}

export function exitChart({ ensemble, framing, inner }: Subject, channel: Channel, seed: number): Chart {
  refuseOutage(channel);
  const detector =
    inner === undefined && isIterative(channel) ? detectorTransfer(channel, framing, seed) : undefined;
  const partner = inner ?? detector;
  // A detector's curve holds all that the channel says.
  const mixture =
    detector === undefined
      ? (mixtureOf(channel) ?? foldLlrs(sampleLlrs(channel, framing, WIDE, new Random(seed))))
      : [{ share: 1, flip: 0.5 }];
  const scale = partner === undefined && erasureChance(mixture) !== undefined ? ERASURES : GAUSSIAN;
  const bits = bitTransfer(ensemble, scale, 1 - meanOver(mixture, binaryEntropy), partner);
  const checks = checkTransfer(ensemble, scale);
  const goal = partner === undefined ? GOAL.computed : GOAL.measured;
  const staircase = [bits(0)];
  for (let last = staircase[0] as number; last < goal && staircase.length < MOST_STEPS; ) {
    const next = bits(checks(last));
    if (next - last < 1e-5 * (1 - last)) break;
    staircase.push(next);
    last = next;
  }
  return { bits, checks, partner, staircase, open: (staircase.at(-1) as number) >= goal };
}
