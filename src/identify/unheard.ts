// Finds the slip where a search for packets has found none.

import { ChainCode } from "../core/chain/code.ts";
import { hasSync } from "../framing/search.ts";
import { unlessRefused } from "../input/errors.ts";
import type { SourcedCode } from "../registry/code-source.ts";
import { resolveCode } from "../registry/resolve.ts";
import { variantsOf } from "./conventions.ts";
import { type SyncMatch, syncMatches } from "./matches.ts";
import { findSlip, type Slip } from "./slips.ts";

const FRAMES = 3;

export interface Unheard {
  /** How often the sync word is there, as the CODE or else as the slip has it. */
  readonly syncWords: number;
  readonly slip: Slip | undefined;
}

/** Where the sync word is found, tries slips on the frames behind it. Otherwise tries those that would hide it. */
export function explainUnheard(
  sourced: SourcedCode,
  samples: Float32Array,
  timeIsUp: () => boolean,
): Unheard {
  const { code, source } = sourced;
  const resolve = (text: string): ReturnType<typeof resolveCode> | undefined =>
    unlessRefused(() => resolveCode(text, (path) => source.files.get(path)));
  const matchesOf = (link: unknown, heard: Float32Array): SyncMatch[] =>
    (link instanceof ChainCode &&
      hasSync(link.chain) &&
      unlessRefused(() => syncMatches(link, heard).filter(({ isClear }) => isClear))) ||
    [];

  const matches = matchesOf(code, samples);
  const frames = matches
    .filter(({ position }) => position >= 0 && position + code.sentBits <= samples.length)
    .slice(0, FRAMES)
    .map(({ position, inverted }) =>
      Float64Array.from(samples.subarray(position, position + code.sentBits), (sample) =>
        inverted ? -sample : sample,
      ),
    );
  if (matches.length > 0) {
    const slip = frames.length > 0 ? findSlip(sourced, frames, { timeIsUp }) : undefined;
    return {
      syncWords: matches.length,
      slip: slip?.turns.length === 0 && slip.causes.length > 0 ? slip : undefined,
    };
  }
  const turned = matchesOf(
    code,
    samples.map((_, bit) => samples[bit ^ 7] ?? 0),
  ).length;
  if (turned > 0)
    return { syncWords: turned, slip: { code: source.text, causes: [], turns: ["lsb"], decoded: 0 } };
  for (const variant of variantsOf(source.text, resolve, "sync")) {
    if (timeIsUp()) break;
    const syncWords = matchesOf(resolve(variant.code), samples).length;
    if (syncWords > 0) return { syncWords, slip: { ...variant, turns: [], decoded: 0 } };
  }
  return { syncWords: 0, slip: undefined };
}
