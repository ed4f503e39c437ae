import { type Decoder, type DecoderSettings, type DecoderSteps, FAILED } from "../code.ts";
import type { CommonSettings } from "./settings.ts";

export interface DecoderWith<Settings extends CommonSettings> extends Decoder {
  readonly settings: Settings;
}

export interface Algorithm extends Omit<DecoderSteps, "step"> {
  /** `done` counts the iterations since `begin`. */
  iterate(done: number): void;
  isDecoded(): boolean;
  /** True where more iterations would change nothing. */
  isStuck?(): boolean;
}

/** Runs at least one iteration. Without early stopping, only the last is followed by the stop rule. */
export function iterateUntilDecoded(
  { iterations, earlyStop }: Pick<CommonSettings, "iterations" | "earlyStop">,
  algorithm: Pick<Algorithm, "iterate" | "isDecoded" | "isStuck">,
): number {
  for (let iteration = 1; iteration <= iterations; iteration++) {
    algorithm.iterate(iteration - 1);
    if ((earlyStop || iteration === iterations) && algorithm.isDecoded()) return iteration;
    if (earlyStop && algorithm.isStuck?.()) break;
  }
  return FAILED;
}

/** From `begin` to `finish`. `between` runs before every step but the first, and is told how many are done. */
export function runSteps(
  steps: DecoderSteps,
  { iterations = 1, earlyStop = true }: DecoderSettings,
  message: Uint8Array,
  between?: (done: number) => void,
): number {
  let used = 1;
  let holds = steps.step();
  for (; used < iterations && !(holds && earlyStop); used++) {
    between?.(used);
    holds = steps.step();
  }
  steps.finish(message);
  return holds ? used : FAILED;
}

export function steppedDecoder<Settings extends CommonSettings>(
  settings: Settings,
  hardLlr: number,
  algorithm: Algorithm,
): DecoderWith<Settings> {
  const { posteriors, checkMessages, finish, soft, softFloat } = algorithm;
  let done = 0;
  return {
    settings,
    hardLlr,
    detectsFailure: true,
    decode(llr, message) {
      algorithm.begin(llr);
      const status = iterateUntilDecoded(settings, algorithm);
      finish(message);
      return status;
    },
    steps: {
      posteriors,
      finish,
      ...(checkMessages === undefined ? {} : { checkMessages }),
      ...(soft === undefined ? {} : { soft }),
      ...(softFloat === undefined ? {} : { softFloat }),
      begin(llr) {
        done = 0;
        algorithm.begin(llr);
      },
      step() {
        algorithm.iterate(done++);
        return algorithm.isDecoded();
      },
    },
  };
}
