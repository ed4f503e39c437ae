export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** 0, 1, and so on, below `count`. */
export function upTo(count: number): number[] {
  // Array.from takes ten times as long.
  const indices: number[] = [];
  for (let index = 0; index < Math.floor(count); index++) indices.push(index);
  return indices;
}

/** `from` up to, but without, `to`. */
export function intRange(from: number, to: number): Int32Array {
  return new Int32Array(to - from).map((_, index) => from + index);
}

/** The indices at which `flags` holds `value`. */
export function flagged(flags: Uint8Array, value: number): Int32Array {
  const found: number[] = [];
  for (let index = 0; index < flags.length; index++) if (flags[index] === value) found.push(index);
  return Int32Array.from(found);
}

/** Linear between the entries of a rising table, and beyond its ends. */
export function interpolate(from: ArrayLike<number>, to: ArrayLike<number>, value: number): number {
  let [low, high] = [0, from.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((from[middle] as number) <= value) low = middle;
    else high = middle;
  }
  const part = (value - (from[low] as number)) / ((from[high] as number) - (from[low] as number));
  return (to[low] as number) + part * ((to[high] as number) - (to[low] as number));
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The first and last of each run of consecutive numbers. */
export function consecutiveRuns(numbers: readonly number[]): [first: number, last: number][] {
  const lasts = numbers.filter((number, place) => numbers[place + 1] !== number + 1);
  return numbers
    .filter((number, place) => numbers[place - 1] !== number - 1)
    .map((first, run) => [first, lasts[run] as number]);
}
