import { upTo } from "../../../../src/math/numeric/arrays.ts";

/** Frames are transposed this many at a time: the bytes that one shuffle can reach. */
export const STAGE_FRAMES = 16;

/** Two vectors' bytes, interleaved into two more. */
interface Interleaving {
  readonly a: string;
  readonly b: string;
  readonly low: string;
  readonly high: string;
}

export interface Transposition {
  /** The inputs are `a` and then each of these, and the outputs likewise `e`. */
  readonly indices: readonly number[];
  readonly steps: readonly Interleaving[];
}

/** Four perfect shuffles transpose 16 by 16 bytes. Halves are finished in turn, to keep few vectors live. */
export function transposition(): Transposition {
  const steps: Interleaving[] = [];
  const split = (round: number, first: number, count: number): void => {
    if (count === 1) return;
    const [from, to] = "abcde".slice(round);
    const half = count / 2;
    for (let index = first; index < first + half; index++) {
      const [a, b] = [index, index + half];
      steps.push({ a: `${from}${a}`, b: `${from}${b}`, low: `${to}${a}`, high: `${to}${b}` });
    }
    split(round + 1, first, half);
    split(round + 1, first + half, half);
  };
  split(0, 0, STAGE_FRAMES);
  return { indices: upTo(STAGE_FRAMES), steps };
}
