// Short heats rank the offers, the best are built and simulated in full, and the rest then challenge the winner.
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { Memory } from "../../targets/toolchain.ts";
import { withChipLimits } from "../choose/choose.ts";
import { type Attempt, BudgetError, type Fit, fitBudget } from "../size/budget.ts";
import type { DesignGoal } from "./goal.ts";
import { buildDevice, deviceRequest, linkCommand, receiverChannel } from "./link.ts";
import { keyOf, type Lane, laddersFor, type Offer, Offers } from "./offers.ts";
import { Screen, thresholdOf } from "./screen.ts";
import { Trials } from "./trials.ts";

export interface Candidate {
  readonly code: string;
  /** With a payload: the CODE of the whole packet, which every figure is of. */
  readonly packet?: string;
  readonly flash: number;
  readonly ram: number;
  readonly instructions: number;
  /** The channel's main setting at which it reaches the frame error rate. */
  readonly at: number;
  /** The same for ever longer codes of its degrees, by an EXIT chart. Null where there is none. */
  readonly threshold: number | null;
  readonly sentBits: number;
  readonly plans: readonly string[];
  /** The options of the chip's decoder. Empty for the code's usual one. */
  readonly decoder: DecoderOptions;
  /** True where flash and RAM were not measured, for want of a compiler. */
  readonly estimated: boolean;
  /** The `link` command that builds it. */
  readonly command: string;
}

/** `fraction` runs from 0 to 1. */
export type Report = (fraction: number, detail: string) => void;

/** An offer in the queue. A smaller weakness is stronger. */
interface Entry {
  readonly offer: Offer;
  readonly weakness: number;
  /** False where it has run no heat, and `weakness` is the best that it could hope for. */
  readonly heated: boolean;
}

interface Finalist {
  readonly offer: Offer;
  readonly weakness: number;
  readonly candidate: Candidate;
}

/** Once there is a finalist, the search ends after this many builds that do not fit. */
const MOST_MISSES = 10;
/** Each of the other decoders challenges on this many codes, the best that it takes. */
const CODES_A_DECODER = 2;
/** A decoder that searches is not even planned for a chip with less RAM. */
const LEAST_SEARCH_RAM = 16_384;

function labelOf({ bare, decoder }: Offer): string {
  return [bare.code.name, ...Object.entries(decoder).map((entry) => entry.join(" "))].join(", ");
}

class CodeSearch {
  private readonly goal: DesignGoal;
  private readonly report: Report;
  private readonly offers: Offers;
  private readonly trials: Trials;
  private readonly thresholds = new Map<string, number | undefined>();
  private readonly seen = new Set<string>();
  /** Strongest first, both. */
  private readonly queue: Entry[] = [];
  private finalists: Finalist[] = [];
  private misses = 0;
  private lastMiss: Offer | undefined;
  /** Whether some offer never worked on the channel. */
  private anyFailed = false;
  private anyFits = false;

  constructor(goal: DesignGoal, report: Report) {
    this.goal = goal;
    this.report = report;
    this.offers = new Offers(goal, (sourced) => deviceRequest(goal, sourced));
    this.trials = new Trials(
      goal,
      ({ sent }) => goal.options.role === "encoder" || receiverChannel(goal, sent) !== undefined,
    );
  }

  async run(): Promise<Candidate[]> {
    await this.heats(this.plan());
    await this.finals();
    await this.challenges();
    if (this.finalists.length === 0) throw await this.refusal();
    return this.finalists.map(({ candidate }) => candidate);
  }

  private isNew(offer: Offer): boolean {
    return !this.seen.has(keyOf(offer)) && Boolean(this.seen.add(keyOf(offer)));
  }

  /** A narrowed decoder may be weaker than a whole one on a lower rung, so those are offered too. */
  private offersOf(lane: Lane, from: number = 0): Offer[] {
    const offer = this.offers.best(lane, from);
    if (offer === undefined) return [];
    return [offer, ...(offer.narrowed ? this.offersOf(lane, offer.rung + 1) : [])];
  }

  /** Where a ladder's best code cannot have its usual decoder whole, every other decoder is offered beside it. */
  private withOtherDecoders(lane: Lane, from: number): Offer[] {
    const own = this.offersOf(lane, from);
    const [first] = own;
    const isWhole = first?.rung === 0 && !first.narrowed;
    const isUsual = Object.keys(lane.named).length === 0;
    const others =
      isWhole || !isUsual || this.goal.options.role === "encoder" ? [] : this.offers.otherLanes(lane.ladder);
    return [...own, ...others.flatMap((other) => this.offersOf(other, from))].filter((offer) =>
      this.isNew(offer),
    );
  }

  private plan(): Offer[] {
    const ladders = laddersFor(this.goal);
    return ladders.flatMap((ladder, index) => {
      this.report((0.15 * index) / ladders.length, `planning ${ladder[0]}`);
      return this.withOtherDecoders({ ladder, named: {} }, 0);
    });
  }

  /** Evolution follows the bare code, with a decoder that loses nothing. */
  private thresholdOf({ bare }: Offer): number | undefined {
    const { code } = bare;
    if (!this.thresholds.has(code.name))
      this.thresholds.set(code.name, thresholdOf(code, this.goal.channel, this.goal.file));
    return this.thresholds.get(code.name);
  }

  private enqueue(offer: Offer, weakness: number, heated: boolean): void {
    this.queue.push({ offer, weakness, heated });
    this.queue.sort((a, b) => a.weakness - b.weakness);
  }

  /** What comes next in the lane of an offer that is too large. */
  private successors(offer: Offer, shortfall?: Memory): Offer[] {
    this.offers.strike(offer, shortfall);
    return this.withOtherDecoders(offer.lane, offer.rung);
  }

  private async heat(offer: Offer): Promise<number | undefined> {
    const at = await this.trials.heat(offer);
    this.anyFailed ||= at === undefined;
    const weakness = at === undefined ? undefined : this.trials.weakness(offer, at);
    if (weakness !== undefined) this.enqueue(offer, weakness, true);
    return weakness;
  }

  /** Those with the best thresholds run first. One that plainly earns no place in the finals waits, and runs no heat. */
  private async heats(offers: readonly Offer[]): Promise<void> {
    const promise = (offer: Offer): number | undefined => {
      const threshold = Object.keys(offer.decoder).length === 0 ? this.thresholdOf(offer) : undefined;
      return threshold === undefined ? undefined : this.trials.weakness(offer, threshold);
    };
    const screen = new Screen(this.goal.top);
    const ordered = offers.toSorted(
      (a, b) => (promise(a) ?? Number.MAX_VALUE) - (promise(b) ?? Number.MAX_VALUE),
    );
    for (const [index, offer] of ordered.entries()) {
      this.report(0.15 + (0.3 * index) / ordered.length, `screening ${labelOf(offer)}`);
      const { bar } = screen;
      const hope = screen.hopeless(promise(offer));
      if (hope !== undefined) this.enqueue(offer, hope, false);
      else if (bar !== undefined && (await this.trials.isFarBehind(offer, this.trials.weakness(offer, bar))))
        this.enqueue(offer, bar, false);
      else if (!this.offers.stands(offer)) ordered.push(...this.successors(offer));
      else {
        const weakness = await this.heat(offer);
        if (weakness !== undefined) screen.record(weakness, promise(offer));
      }
    }
  }

  private async build(offer: Offer, at?: number): Promise<Fit | undefined> {
    const stands = this.offers.stands(offer);
    const { fit, shortfall }: Attempt = stands ? await buildDevice(this.goal, offer, at) : {};
    this.anyFits ||= fit !== undefined;
    if (fit !== undefined) return fit;
    this.misses += Number(stands);
    if (stands) this.lastMiss = offer;
    for (const next of this.successors(offer, shortfall)) this.enqueue(next, -Infinity, false);
    return undefined;
  }

  /** Builds an offer and simulates it in full. A code holds one place, with its best decoder. */
  private async admit(offer: Offer, fraction: number): Promise<void> {
    const { goal, finalists } = this;
    const errors = this.trials.errorsFor(offer, Math.max(1, goal.top - finalists.length) + 1);
    if (errors === undefined && finalists.length > 0) return;
    this.report(fraction, `building and simulating ${labelOf(offer)}`);
    const built = await this.build(offer);
    const reached = built && (await this.trials.final(offer, errors));
    if (reached === undefined) return;
    const at = Number(reached.toPrecision(4));
    // A receiver is built for one setting of its channel.
    const fit = built?.design.options.channel === undefined ? built : await this.build(offer, at);
    if (fit === undefined) return;
    const { flash, ram, instructions, estimated } = fit.size;
    const threshold = this.thresholdOf(offer);
    const candidate = {
      code: offer.bare.code.name,
      ...(goal.payload !== undefined && { packet: offer.sent.code.name }),
      flash,
      ram,
      instructions,
      at,
      threshold: threshold === undefined ? null : Number(threshold.toPrecision(3)),
      sentBits: offer.sent.code.sentBits,
      plans: fit.design.parts.map(({ plan }) => plan),
      decoder: offer.decoder,
      estimated,
      command: linkCommand(goal, offer, at),
    };
    this.finalists = [...finalists, { offer, weakness: this.trials.weakness(offer, reached), candidate }]
      .sort((a, b) => a.weakness - b.weakness)
      .filter(
        (one, place, all) => all.findIndex((other) => other.candidate.code === one.candidate.code) === place,
      )
      .slice(0, goal.top);
  }

  private get isSpent(): boolean {
    return this.finalists.length > 0 && this.misses >= MOST_MISSES;
  }

  private async finals(): Promise<void> {
    const { top } = this.goal;
    const placed = ({ bare }: Offer): boolean => this.finalists.some(({ offer }) => offer.bare === bare);
    while (this.finalists.length < top && !this.isSpent) {
      const index = this.queue.findIndex(({ offer }) => !placed(offer));
      const [entry] = index < 0 ? [] : this.queue.splice(index, 1);
      if (entry === undefined) return;
      if (entry.heated) await this.admit(entry.offer, 0.45 + (0.4 * this.finalists.length) / top);
      else if (this.offers.stands(entry.offer)) await this.heat(entry.offer);
      else for (const next of this.successors(entry.offer)) this.enqueue(next, entry.weakness, false);
    }
  }

  /** The chip's other decoders for the best codes, those that search too. */
  private otherDecoders(ranked: readonly Offer[]): Offer[] {
    const { role, ram = Infinity } = withChipLimits(this.goal.options);
    if (role === "encoder") return [];
    const tried = new Map<string | undefined, number>();
    return ranked.flatMap(({ lane: { ladder }, rung, sent }) => {
      const strongest = ram >= LEAST_SEARCH_RAM && sent.code.strongest?.(0);
      const lanes = [...(strongest ? [{ ladder, named: strongest }] : []), ...this.offers.otherLanes(ladder)];
      return lanes.flatMap((lane) => {
        const count = tried.get(lane.named.decoder) ?? 0;
        const offer = count < CODES_A_DECODER ? this.offers.at(lane, rung) : undefined;
        if (offer === undefined) return [];
        tried.set(lane.named.decoder, count + (lane.named === strongest ? CODES_A_DECODER : 1));
        return this.isNew(offer) ? [offer] : [];
      });
    });
  }

  /** Curves cross, so a heat does not settle it. Whatever might still win is tried where the winner just meets the goal. */
  private async challenges(): Promise<void> {
    const ranked = [...this.finalists, ...this.queue].map(({ offer }) => offer);
    const waiting = this.finalists.length > 0 ? this.otherDecoders(ranked) : [];
    for (
      let done = 0, [winner] = this.finalists;
      winner !== undefined && !this.isSpent;
      [winner] = this.finalists
    ) {
      // Less parity may need less energy for a bit.
      const lower = this.offers.best(winner.offer.lane, winner.offer.rung + 1);
      if (lower !== undefined && this.isNew(lower)) waiting.unshift(lower);
      const isHopeful = (this.queue[0]?.weakness ?? Infinity) < winner.weakness;
      const offer = waiting.shift() ?? (isHopeful ? this.queue.shift()?.offer : undefined);
      if (offer === undefined) return;
      if (!this.trials.mayChallenge(offer)) continue;
      const fraction = 0.85 + (0.15 * done) / (++done + waiting.length + this.queue.length);
      this.report(fraction, `trying ${labelOf(offer)} against the best`);
      if (await this.trials.challenges(offer, winner.candidate.at)) await this.admit(offer, fraction);
    }
  }

  private async refusal(): Promise<UnmetError> {
    const { messageBits, lengths, fer, channel, options } = this.goal;
    const nearest = this.lastMiss ?? this.offers.leanest?.offer;
    const unreached = new UnmetError(`no code that fits reaches a frame error rate of ${fer} on ${channel}.`);
    if (this.anyFits || (this.anyFailed && nearest === undefined)) return unreached;
    if (nearest === undefined) {
      return new UnmetError(
        `no code carries ${messageBits} bits in ${Math.max(...lengths)} on ${options.target}. Try another length or rate.`,
      );
    }
    try {
      const decoder = options.role === "encoder" ? {} : nearest.decoder;
      await fitBudget(nearest.sent, { ...withChipLimits(deviceRequest(this.goal, nearest.sent)), decoder });
      return unreached;
    } catch (error) {
      if (!(error instanceof BudgetError)) throw error;
      const { size, design } = error.nearest;
      const finds = design.parts.some(({ companions = [] }) => companions.length > 0);
      return new UnmetError(
        `no code fits. The nearest is ${labelOf(nearest)}: ${size.flash} bytes of flash and ${size.ram} of RAM.` +
          (finds ? " That counts the finder: where the radio finds packets itself, give --no-finder." : ""),
      );
    }
  }
}

/** The strongest codes that fit, strongest first. Where there is none, it throws and says what came nearest. */
export function searchCodes(goal: DesignGoal, report: Report): Promise<Candidate[]> {
  return new CodeSearch(goal, report).run();
}
