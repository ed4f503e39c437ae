// Says why frames fail, where a slip in the CODE or the flags explains it.

import type { Code, Decoder } from "../../src/core/code.ts";
import { evidenceOfMessage, findSlip, type Slip, type Turn } from "../../src/identify/slips.ts";
import { explainUnheard } from "../../src/identify/unheard.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { llrGains, llrMeans, scaled } from "../../src/math/fixed/gain.ts";
import { sum } from "../../src/math/numeric/arrays.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { isHard } from "../../src/samples/formats.ts";
import { findsScale, type Interpretation, stepsOf } from "./receive.ts";

/** The first few frames are this many values, within these counts. */
const HEAD = { values: 4096, least: 3, most: 32 };

const SEARCH_MS = 750;

/** Time that other programs take does not count, so a busy machine gives the same answer. */
function searchTimer(): () => boolean {
  const [start, used] = [performance.now(), process.cpuUsage()];
  return () => performance.now() - start > SEARCH_MS && process.cpuUsage(used).user > 1000 * SEARCH_MS;
}

/** A frame as it was decoded. Of a stream there are only values. */
export interface Heard {
  readonly values: Float64Array;
  readonly status?: number;
  readonly message?: Uint8Array;
  /** It is shorter than the whole one where lengths vary. */
  readonly code: Code;
}

function turnAdvice(turn: Turn, { format, invert, bitOrder }: Interpretation): [cause: string, way: string] {
  if (turn === "inverted") return ["0 and 1 swapped", invert ? "leave out --invert" : "give --invert"];
  if (turn === "bytes-reversed") return ["the bytes of each frame in reverse order", "reverse them"];
  if (turn === "bits-reversed") return ["the bits of each frame in reverse order", "reverse them"];
  if (format !== "bytes" && format !== "hex" && format !== "packed")
    return ["the least significant bit of each byte first", "reverse each group of eight values"];
  return bitOrder === "lsb"
    ? ["the most significant bit of each byte first", "leave out --bit-order lsb"]
    : ["the least significant bit of each byte first", "give --bit-order lsb"];
}

function slipAdvice({ code, causes, turns }: Slip, flags: Interpretation): string | undefined {
  const advice = turns.map((turn) => turnAdvice(turn, flags));
  if (causes.length > 0) advice.unshift([causes.join(" and "), `use the CODE ${code}`]);
  if (advice.length === 0) return undefined;
  return `${advice.map(([cause]) => cause).join(" and ")}: ${advice.map(([, way]) => way).join(" and ")}`;
}

/** What to say where a search has found no packet. */
export function whyUnheard(sourced: SourcedCode, head: Float32Array, flags: Interpretation): string {
  const { slip, syncWords } = explainUnheard(sourced, head, searchTimer());
  if (slip !== undefined)
    return `${slip.decoded > 0 ? "Frames decode" : "The sync word is there"} with ${slipAdvice(slip, flags)}.`;
  const cause =
    syncWords > 0
      ? "The sync word is there, but what follows does not decode."
      : "Check --format, and give one sample a bit.";
  return `${cause} \`parityforge identify\` tries every link in the catalogue.`;
}

/** For a decoder that cannot tell that it has failed. */
export function misfit(code: Code): UnmetError {
  return new UnmetError(
    `the input does not fit ${code.name} as it was read, so the output is not what was sent.`,
  );
}

/** Watches the first few frames, and names a slip as soon as they show one. */
export class Diagnosis {
  /** Whether a slip was named. */
  found = false;
  private head: Heard[] | undefined = [];
  private readonly sourced: SourcedCode;
  private readonly decoder: Decoder;
  private readonly flags: Interpretation;
  private readonly wanted: number;

  constructor(sourced: SourcedCode, decoder: Decoder, flags: Interpretation) {
    this.sourced = sourced;
    this.decoder = decoder;
    this.flags = flags;
    this.wanted = Math.min(HEAD.most, Math.max(HEAD.least, Math.floor(HEAD.values / sourced.code.sentBits)));
    // A channel's samples are not LLRs, and a source code sends no codeword.
    if (flags.channel !== undefined || sourced.code.sideBits !== undefined) this.head = undefined;
  }

  get isOpen(): boolean {
    return this.head !== undefined;
  }

  see(frame: Heard): void {
    if (this.head?.push(frame) === this.wanted) this.finish();
  }

  finish(): void {
    const { head = [], decoder, flags } = this;
    this.head = undefined;
    const failures = head.filter(({ status = 0 }) => status < 0).length;
    const cannotFail = !decoder.detectsFailure;
    if (head.length === 0 || (!cannotFail && 3 * failures < head.length)) return;
    const unit = stepsOf(decoder, flags) / decoder.settings.llrScale;
    const frames = head.map(({ values }) => (isHard(flags.format) ? values : scaled(values, unit)));
    const evidence = head.flatMap(({ values, message, code }) =>
      message === undefined ? [] : [evidenceOfMessage(code, values, message)],
    );
    const given = evidence.length === 0 ? undefined : sum(evidence);
    const slip = findSlip(this.sourced, frames, { given, cannotFail, timeIsUp: searchTimer() });
    const advice = slip && (slipAdvice(slip, flags) ?? this.scaleAdvice(frames[0] as Float64Array));
    if (slip === undefined || advice === undefined) return;
    this.found = true;
    const which =
      given === undefined
        ? "the stream decodes"
        : head.length === 1
          ? "the frame decodes"
          : `${slip.decoded} of the first ${head.length} frames decode`;
    console.error(`parityforge: ${which} with ${advice}.`);
  }

  private scaleAdvice(llrs: Float64Array): string | undefined {
    const { flags, sourced } = this;
    const gain = llrGains(llrs, llrMeans(sourced.code)).find((some) => some !== 1);
    if (gain === undefined || findsScale(flags) || isHard(flags.format)) return undefined;
    return `another scale: give --scale ${Number((gain * (flags.scale ?? 1)).toPrecision(2))}`;
  }
}
