import type { JSX } from "preact";
import type { CurvePoint } from "../../worker/curve.ts";
import { count, errorRate } from "../format.ts";
import { useWidth } from "../width.ts";

export type Measure = "fer" | "ber";

export interface Series {
  readonly name: string;
  readonly points: readonly CurvePoint[];
}

export const MEASURES = { fer: "Frame error rate", ber: "Bit error rate" } as const;

const MARGIN = { left: 58, right: 14, top: 12, bottom: 44 };
const LEAST_DECADES = 4;

/** Shapes tell the curves apart where colour does not. */
const MARKS = [
  "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
  "M-3.5-3.5h7v7h-7z",
  "M0-5l4.6 8h-9.2z",
  "M0-5l5 5-5 5-5-5z",
  "M0 5l4.6-8h-9.2z",
  "M-1.5-5h3v3.5H5v3H1.5V5h-3V1.5H-5v-3h3.5z",
];

export const MOST_SERIES = MARKS.length;

export function Swatch({ index }: { readonly index: number }): JSX.Element {
  return (
    <svg class={`swatch series-${index}`} viewBox="-14 -6 28 12" aria-hidden="true">
      <path class="line" d="M-14 0h28" />
      <path class="mark" d={MARKS[index]} />
    </svg>
  );
}

function ticksBetween(low: number, high: number, most: number): number[] {
  const step = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20].find((size) => (high - low) / size <= most) ?? 50;
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, tick) =>
    Number(((first + tick) * step).toFixed(1)),
  );
}

export function Plot({ series, measure }: { series: readonly Series[]; measure: Measure }): JSX.Element {
  const [ref, width] = useWidth<HTMLDivElement>();
  const height = Math.round(Math.max(280, Math.min(440, 0.56 * width)));
  const all = series.flatMap(({ points }) => points);
  const places = all.length > 0 ? all.map(({ at }) => at) : [0];
  const low = Math.min(...places);
  const high = Math.max(low + 1, ...places);
  const decades = Math.max(
    LEAST_DECADES,
    ...all.map((point) => (point[measure] > 0 ? Math.ceil(-Math.log10(point[measure])) : 0)),
  );
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = (at: number): number => MARGIN.left + ((at - low) / (high - low)) * (right - MARGIN.left);
  const y = (rate: number): number =>
    MARGIN.top + Math.min(1, -Math.log10(rate) / decades) * (bottom - MARGIN.top);
  const line = (points: readonly CurvePoint[], rateOf: (point: CurvePoint) => number): string =>
    points.map((point) => `${x(point.at)},${y(rateOf(point))}`).join(" ");
  const uncoded = series[0]?.points.filter((point) => point.uncoded[measure] >= 10 ** -decades) ?? [];

  return (
    <div ref={ref} class="plot">
      {width > 0 && (
        <svg
          width={width}
          height={height}
          role="img"
          aria-label={`${MEASURES[measure]} against Eb/N0. The counts below hold the same.`}
        >
          {Array.from({ length: decades + 1 }, (_, decade) => (
            <g key={decade} transform={`translate(${MARGIN.left} ${y(10 ** -decade)})`}>
              <path class="grid" d={`M0 0H${right - MARGIN.left}`} />
              <text x={-8} y={4} text-anchor="end">
                {decade === 0 ? (
                  "1"
                ) : (
                  <>
                    10
                    <tspan dy={-5} font-size={9}>
                      −{decade}
                    </tspan>
                  </>
                )}
              </text>
            </g>
          ))}
          {ticksBetween(low, high, width / 70).map((tick) => (
            <g key={tick} transform={`translate(${x(tick)} ${bottom})`}>
              <path class="grid" d={`M0 0V${MARGIN.top - bottom}`} />
              <text y={18} text-anchor="middle">
                {tick}
              </text>
            </g>
          ))}
          <text x={(MARGIN.left + right) / 2} y={height - 5} text-anchor="middle">
            Eb/N0 (dB): less noise to the right
          </text>
          <text transform={`translate(12 ${bottom / 2}) rotate(-90)`} text-anchor="middle">
            {MEASURES[measure]}
          </text>
          <polyline class="uncoded" points={line(uncoded, (point) => point.uncoded[measure])} />
          {series.map(({ name, points }, index) => {
            const seen = points.filter((point) => point[measure] > 0);
            return (
              <g key={index} class={`series-${index}`}>
                <polyline class="line" points={line(seen, (point) => point[measure])} />
                {seen.map((point) => (
                  <g key={point.at} class="point">
                    <title>{`${name} at ${point.at} dB: ${errorRate(point[measure])}, from ${count(point.frameErrors)} bad frames in ${count(point.frames)}`}</title>
                    {measure === "fer" && (
                      <path class="bar" d={`M${x(point.at)} ${y(point.ferLow)}V${y(point.ferHigh)}`} />
                    )}
                    <path
                      class="mark"
                      d={MARKS[index]}
                      transform={`translate(${x(point.at)} ${y(point[measure])})`}
                    />
                  </g>
                ))}
              </g>
            );
          })}
        </svg>
      )}
    </div>
  );
}
