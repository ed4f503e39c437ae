export function count(value: number): string {
  return value.toLocaleString("en-US");
}

export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** As a data sheet has it, k is 1,024. */
export function memory(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 2 ** 20
    ? `${Number((bytes / 1024).toFixed(1))} kB`
    : `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
}

/** Two figures, which is all that an estimate has. */
export function duration(milliseconds: number): string {
  const rounded = Number(milliseconds.toPrecision(2));
  const [unit, scale] = rounded < 1 ? ["µs", 1000] : rounded < 1000 ? ["ms", 1] : ["s", 0.001];
  return `${Number((rounded * scale).toPrecision(2))} ${unit}`;
}

export function errorRate(value: number): string {
  return value === 0 || value >= 0.01 ? `${Number(value.toPrecision(3))}` : value.toExponential(1);
}
