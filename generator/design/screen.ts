import { subjectOfCode } from "../../src/analysis/ensemble/subject.ts";
import { findThreshold } from "../../src/analysis/evolution/threshold.ts";
import { mixtureOf } from "../../src/analysis/symmetric.ts";
import { SweptParameter } from "../../src/channels/swept-parameter.ts";
import { LdpcCode } from "../../src/codes/ldpc/code.ts";
import type { Code } from "../../src/core/code.ts";
import type { FileReader } from "../../src/registry/resolve.ts";

/** 0.05 dB. Lengths move a code by more than that. */
const TOLERANCE = 2e-3;

/** The rest, about 0.2 dB at 2,000 bits, allows for the differences among codes and the luck of a short run. */
const CREDIT = 0.7;

/** Where the EXIT chart of an LDPC code closes, as the channel's main setting. Undefined where none applies. */
export function thresholdOf(code: Code, channel: string, file: FileReader): number | undefined {
  const swept = new SweptParameter(channel, code, file);
  const subject = code instanceof LdpcCode && mixtureOf(swept.channel(0.5)) ? subjectOfCode(code) : undefined;
  const found =
    subject && findThreshold({ ...subject, decoder: {}, method: "exit", ber: 1e-4 }, swept, 0.125, TOLERANCE);
  return found && swept.setting(found.place);
}

/**
 * Spares the codes that cannot reach the finals a simulation. Codes of one length fall short of their thresholds by
 * much the same, so each is credited with most of the least shortfall seen so far. Smaller values are stronger.
 */
export class Screen {
  private readonly places: number;
  private readonly results: number[] = [];
  private shortfall = Infinity;

  /** `places` is the number of finalists. */
  constructor(places: number) {
    this.places = places;
  }

  /** The result that holds the last place, once every place is taken. */
  get bar(): number | undefined {
    return this.results.toSorted((a, b) => a - b)[this.places - 1];
  }

  record(result: number, threshold: number | undefined): void {
    if (threshold !== undefined) this.shortfall = Math.min(this.shortfall, Math.max(0, result - threshold));
    this.results.push(result);
  }

  /** The best result that a code could hope for, where even that would earn it no place. */
  hopeless(threshold: number | undefined): number | undefined {
    const last = this.bar;
    if (threshold === undefined || last === undefined) return undefined;
    const hope = threshold + (this.shortfall === Infinity ? 0 : CREDIT * this.shortfall);
    return hope > last ? hope : undefined;
  }
}
