/** The edge between `inside`, where `holds` is true, and `outside`. The answer lies on the inside. */
export function bisect(
  holds: (value: number) => boolean,
  inside: number,
  outside: number,
  tolerance: number = 1e-12,
): number {
  let [good, bad] = [inside, outside];
  while (Math.abs(good - bad) > tolerance) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** `count` + 1 even steps, with both ends. */
export function evenSteps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, step) => from + ((to - from) * step) / count);
}
