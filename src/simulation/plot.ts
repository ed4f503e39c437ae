import { leastFer } from "../analysis/bounds/finite-length.ts";
import { channelType } from "../channels/registry.ts";
import { SweptParameter, shannonLimit } from "../channels/swept-parameter.ts";
import { flagOf } from "../core/decoding/options.ts";
import { InputError } from "../input/errors.ts";
import { clamp } from "../math/numeric/arrays.ts";
import { bisect, evenSteps } from "../math/numeric/roots.ts";
import { type Axis, drawLinePlot, type Marker, type PlotPoint, type Series } from "../plot/line-plot.ts";
import type { FileReader } from "../registry/resolve.ts";
import type { PointResult, RunResult } from "./result.ts";
import type { NamedResult } from "./shards.ts";

/** Widths say more than the scale and caps that follow from them, so they name a curve first. */
const NAMING_ORDER: readonly string[] = ["llrBits", "posteriorBits", "iterations", "schedule"];

export interface PlotOptions {
  /** Bit error rates, in place of frame error rates. */
  readonly ber?: boolean | undefined;
  readonly title?: string | undefined;
  /** One for each result. */
  readonly labels?: readonly string[] | undefined;
  /** Supplies the files that a channel names, for its Shannon limit. */
  readonly file?: FileReader | undefined;
}

function sweepsMainKey({ channel, sweep, points }: RunResult): boolean {
  return sweep === `channel.${channelType(channel).parameter(points[0] as PointResult).key}`;
}

function axisLabel({ name, result }: NamedResult): string {
  if (result.sweep === null)
    throw new InputError(`${name} sweeps no key, so it has no curve. Simulate it with --at.`);
  const { label } = channelType(result.channel).parameter(result.points[0] as PointResult);
  return sweepsMainKey(result) ? label : (result.sweep.split(".")[1] ?? result.sweep);
}

function sweptAxis(runs: readonly [NamedResult, ...NamedResult[]]): Axis {
  const label = axisLabel(runs[0]);
  const other = runs.find((run) => axisLabel(run) !== label);
  if (other !== undefined) {
    throw new InputError(
      `${runs[0].name} sweeps ${label} and ${other.name} sweeps ${axisLabel(other)}. Plot them apart.`,
    );
  }
  const values = runs.flatMap(({ result }) => result.points.map(({ at }) => at ?? 0)).sort((a, b) => a - b);
  const [least = 0, most = 0] = [values[0], values.at(-1)];
  return { label, logarithmic: least > 0 && most >= 100 * least && !label.includes("dB") };
}

/** The code and decoder, and then as many settings as it takes to tell the runs apart. */
function curveNames(runs: readonly NamedResult[]): string[] {
  const keys = new Set([...NAMING_ORDER, ...runs.flatMap(({ result }) => Object.keys(result.decoder))]);
  const details: ((run: NamedResult) => string | undefined)[] = [
    ({ result }) => result.channel,
    ...[...keys].map(
      (key) =>
        ({ result: { decoder } }: NamedResult) =>
          decoder[key] === undefined ? undefined : `${flagOf(key).slice(2)} ${decoder[key]}`,
    ),
    ({ name }) => name,
  ];
  let names = runs.map(({ result }) => `${result.code}, ${result.decoder["decoder"]}`);
  for (const detail of details) {
    const longer = runs.map((run, index) => [names[index], detail(run)].filter(Boolean).join(", "));
    if (new Set(longer).size > new Set(names).size) names = longer;
  }
  return names;
}

function curve({ points }: RunResult, ber: boolean): PlotPoint[] {
  return points
    .filter(({ frames }) => frames > 0)
    .map((point): PlotPoint => {
      const x = point.at ?? 0;
      // No more of the bits can be wrong than of the frames, so the bound holds for both.
      if (point.frameErrors === 0) return { x, y: point.ferHigh, upperBound: true };
      return ber ? { x, y: point.ber } : { x, y: point.fer, low: point.ferLow, high: point.ferHigh };
    })
    .sort((a, b) => a.x - b.x);
}

function limitMarkers(
  runs: readonly NamedResult[],
  names: readonly string[],
  file: FileReader | undefined,
): Marker[] {
  const markers = new Map<number, Marker>();
  runs.forEach(({ result }, index) => {
    const size = result.points[0] as PointResult;
    const x =
      sweepsMainKey(result) && size.rate === undefined ? shannonLimit(result.channel, size, file) : undefined;
    if (x === undefined) return;
    const label = `Shannon limit, rate ${Number((size.messageBits / size.sentBits).toFixed(3))}`;
    // A limit that several curves share takes the colour of none.
    markers.set(x, { x, label, series: markers.has(x) ? undefined : names[index] });
  });
  return [...markers.values()];
}

/** For each size of code and channel, about the least error rate of any code, down to the foot of the plot. */
function bestCurves(runs: readonly NamedResult[], file: FileReader | undefined): Series[] {
  const all = runs.flatMap(({ result }) => curve(result, false));
  const foot = 10 ** Math.floor(Math.log10(Math.min(1, ...all.map(({ y, low = y }) => low))));
  const curves = new Map<string, Series>();
  const several = new Set(runs.map(({ result }) => result.channel)).size > 1;
  for (const { result } of runs.filter((run) => sweepsMainKey(run.result))) {
    const size = result.points[0] as PointResult;
    const swept = new SweptParameter(result.channel, size, file);
    const ferAt = (place: number): number | undefined =>
      leastFer(swept.channel(place), size)?.(size.messageBits);
    const places = all.map(({ x }) => clamp(swept.place(x), 0, 1));
    const [noisiest, cleanest] = [Math.min(...places), Math.max(...places)];
    if (all.length === 0 || ferAt(noisiest) === undefined) continue;
    const last = bisect((place) => (ferAt(place) as number) >= foot, 0, cleanest, 1e-4);
    const first = Math.min(
      noisiest,
      bisect((place) => (ferAt(place) as number) >= 0.1, 0, last, 1e-4) || noisiest,
    );
    const kind = swept.channel(0).outage === undefined ? "normal approximation" : "ε-capacity";
    const name = `${kind}, (${size.sentBits}, ${size.messageBits})${several ? `, ${result.channel}` : ""}`;
    const points = evenSteps(first, last, 30).map((place) => ({
      x: swept.setting(place),
      y: ferAt(place) as number,
    }));
    if (first < last) curves.set(name, { name, style: "dashed", points });
  }
  return [...curves.values()];
}

/** The error rates of several runs as SVG, with their 95% bounds and the limits of any code. */
export function plotResults(
  runs: readonly [NamedResult, ...NamedResult[]],
  options: PlotOptions,
): Promise<string> {
  const { ber = false, title, labels = curveNames(runs), file } = options;
  if (labels.length !== runs.length) {
    throw new InputError(
      `there are ${runs.length} results and ${labels.length} labels. Give one --label for each.`,
    );
  }
  return drawLinePlot({
    title,
    x: sweptAxis(runs),
    y: { label: ber ? "bit error rate" : "frame error rate", logarithmic: true },
    series: [
      ...runs.map(({ result }, index) => ({ name: labels[index] as string, points: curve(result, ber) })),
      ...(ber ? [] : bestCurves(runs, file)),
    ],
    markers: limitMarkers(runs, labels, file),
  });
}
