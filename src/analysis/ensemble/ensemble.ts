import type { Outline } from "../../codes/ldpc/decoder/defaults.ts";
import { type Degrees, meanDegree } from "../../math/matrix/degrees.ts";
import { sum } from "../../math/numeric/arrays.ts";

/** Nodes that look alike. Edges of one type carry messages of one law. */
export interface NodeKind {
  /** In proportion to the number of such nodes. */
  readonly share: number;
  readonly edges: readonly (readonly [type: number, count: number])[];
}

export interface BitKind extends NodeKind {
  /** How often each is sent: 0 where punctured. */
  readonly sent: number;
  /** Errors in such bits do not count. */
  readonly isParity?: boolean;
}

export interface CheckKind extends NodeKind {
  /** Its row of the protograph. */
  readonly layer: number;
}

/** The Tanner graphs of endless codes. Degree distributions have one type of edge, and a protograph has many. */
export interface Ensemble {
  readonly bits: readonly BitKind[];
  readonly checks: readonly CheckKind[];
  readonly isProtograph: boolean;
  /** Message symbols over sent symbols. */
  readonly rate: number;
}

export function degreeOf({ edges }: NodeKind): number {
  return sum(edges.map(([, count]) => count));
}

/** One degree, or two that are neighbours, for the rows of a code with these columns and this rate. */
export function evenRows(columns: Degrees, rate: number): Degrees {
  const mean = meanDegree(columns) / (1 - rate);
  const low = Math.floor(mean + 1e-9);
  const rows: Degrees = [
    [low, low + 1 - mean],
    [low + 1, mean - low],
  ];
  return rows.filter(([, weight]) => weight > 1e-9);
}

export function ensembleOfDegrees(columns: Degrees, rows: Degrees): Ensemble {
  return {
    bits: columns.map(([degree, share]) => ({ share, edges: [[0, degree]], sent: 1 })),
    checks: rows.map(([degree, share]) => ({ share, edges: [[0, degree]], layer: 0 })),
    isProtograph: false,
    rate: 1 - meanDegree(columns) / meanDegree(rows),
  };
}

/** `base` counts the edges between each row and column. */
export function ensembleOfBase(base: readonly (readonly number[])[], unsent: readonly number[]): Ensemble {
  const width = base[0]?.length ?? 0;
  const edge = (row: number, column: number): [number, number][] => {
    const count = base[row]?.[column] ?? 0;
    return count > 0 ? [[row * width + column, count]] : [];
  };
  const bits = Array.from({ length: width }, (_, column) => ({
    share: 1,
    edges: base.flatMap((_, row) => edge(row, column)),
    sent: Number(!unsent.includes(column)),
  }));
  return {
    bits,
    checks: base.map((counts, row) => ({
      share: 1,
      edges: counts.flatMap((_, column) => edge(row, column)),
      layer: row,
    })),
    isProtograph: true,
    rate: (width - base.length) / sum(bits.map(({ sent }) => sent)),
  };
}

/** Each kind with its share of the edges. */
export function byEdges<Kind extends NodeKind>(kinds: readonly Kind[]): [Kind, number][] {
  const edges = sum(kinds.map((kind) => kind.share * degreeOf(kind)));
  return kinds.map((kind) => [kind, (kind.share * degreeOf(kind)) / edges]);
}

/** What gives an ensemble the decoder defaults that its long codes have. */
export function outlineOfEnsemble({ checks, rate }: Ensemble): Outline {
  const checkDegree = sum(byEdges(checks).map(([kind, share]) => share * degreeOf(kind)));
  return { checkDegree, rate, checks: Infinity, shortened: false, crowded: false };
}

/** The one degree of the columns and of the rows, where the ensemble is regular and sends every bit once. */
export function regularDegrees({ bits, checks }: Ensemble): { j: number; k: number } | undefined {
  const [[j, ...otherJ], [k, ...otherK]] = [new Set(bits.map(degreeOf)), new Set(checks.map(degreeOf))];
  const regular = otherJ.length + otherK.length === 0 && bits.every(({ sent }) => sent === 1);
  return regular && j !== undefined && k !== undefined ? { j, k } : undefined;
}
