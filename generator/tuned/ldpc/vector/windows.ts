import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { sum, upTo } from "../../../../src/math/numeric/arrays.ts";
import type { Target } from "../../../../targets/target.ts";
import { roundUp } from "../../../plan/integers.ts";
import { type Table, table } from "../../../plan/table.ts";
import { type Assembly, assemble, SCRATCH_VECTORS } from "./assembly.ts";
import { type Routine, routineOf, scheduleOf } from "./checks.ts";
import type { Arithmetic, Lanes } from "./lanes.ts";
import { rowsOf } from "./spans.ts";
import { type Blocks, findSteps, type Step } from "./steps.ts";

/** Offsets are in bytes, here and below. */
interface Copy {
  readonly from: number;
  readonly to: number;
}

/** Whole vectors, copied in rising order. */
interface Slide extends Copy {
  readonly vectors: number;
  readonly copies: readonly Copy[];
}

/** Vectors of checks, each of whose edges leads to the vector after that of the one before. */
interface Layer {
  readonly slides: readonly Slide[];
  readonly routine: Routine;
  /** The posteriors of the first check, and its first entry in the table of edges. */
  readonly places: readonly number[];
  readonly edge: number;
  readonly messagesAt: number;
  readonly vectors: number;
  /** Set where one vector has fewer checks than lanes, and the other lanes reach posteriors in use. */
  readonly lanes: number | undefined;
}

/**
 * A decoder of one frame, for long circulants. A block's z posteriors lie in a window, on a line where the
 * block repeats. Before each layer the window slides to start at the layer's shift, so nothing wraps round.
 */
export interface WindowPlan extends Assembly {
  readonly layers: readonly Layer[];
  readonly tables: { readonly edges: Table; readonly layers: Table; readonly homes?: Table };
  /** Between iterations. */
  placeOf(column: number): number;
  readonly sliding: true;
  readonly unit: 1;
  readonly mirrored: false;
  readonly looped: false;
  readonly partial: boolean;
  /** The copies that write each block out wherever its window goes, for the stop rule. */
  readonly spreads: readonly Slide[];
  /** The vectors of checks that the stop rule sums together. */
  readonly tested: readonly { readonly at: number; readonly check: number }[];
  readonly testedChecks: number;
  readonly testedBytes: number;
  readonly edgeVectors: number;
  readonly scratchAt: number;
  readonly bytes: number;
}

/** Shorter blocks lose more to their slides than they gain. */
const LEAST_VECTORS = 2;

/** Layers and slides are written out, so these bound the code. */
const MOST_EDGES = 640;
const MOST_COPIES = 6000;

const MOST_TESTED = 6;

/** Checks are updated in whole vectors, so a step that ends within a block leaves its last few to a step of their own. */
function splitStep(step: Step, z: number, lanes: number): Step[] {
  const whole = step.width - (step.width % lanes);
  if (step.width === z || whole === 0 || whole === step.width) return [step];
  const slots = step.slots.map((slot) => slot - (slot % z) + ((slot + whole) % z));
  return [
    { ...step, width: whole },
    { ...step, slots, width: step.width - whole },
  ];
}

/** The part of a block's line that its window visits, from the start of the block's first copy. */
interface Track {
  readonly origin: number;
  readonly lowest: number;
  readonly highest: number;
  /** Where an iteration leaves the window. */
  readonly home: number;
}

/** Each track has a vector to spare at both ends, for what a slide or a layer writes past the window. */
function layTracks(steps: readonly Step[], blocks: number, z: number, lanes: number): [Track[], number] {
  const shifts = upTo(blocks).map((): number[] => []);
  for (const slot of steps.flatMap(({ slots }) => slots)) shifts[Math.floor(slot / z)]?.push(slot % z);
  let end = 0;
  const tracks = shifts.map((used) => {
    const home = used.at(-1) ?? 0;
    const [lowest, highest] = [Math.min(home, ...used), Math.max(home, ...used)];
    const origin = end + lanes - lowest;
    end = roundUp(origin + highest + z + lanes, lanes);
    return { origin, lowest, highest, home };
  });
  return [tracks, end];
}

/** What extends a window at the place `start` to one at `next`. It leaves the first whole. */
function slidesBetween(
  start: number,
  next: number,
  z: number,
  { count, laneBytes, vectorBytes }: Lanes,
): Slide[] {
  const vectors = Math.ceil(Math.abs(next - start) / count);
  const below = start - count * vectors;
  const [from, to] = next > start ? [start, start + z] : [below + z, below];
  const copy = (vector: number): Copy => ({
    from: laneBytes * from + vectorBytes * vector,
    to: laneBytes * to + vectorBytes * vector,
  });
  return vectors === 0 ? [] : [{ ...copy(0), vectors, copies: upTo(vectors).map(copy) }];
}

/** Undefined where blocks are short, a check has two bits in one block, or the code would be too long. */
export function planWindows(
  graph: Graph,
  blocks: Blocks,
  arithmetic: Arithmetic,
  target: Target,
): WindowPlan | undefined {
  const { z } = blocks;
  const { lanes, heavy } = arithmetic;
  const { count, laneBytes, vectorBytes } = lanes;
  if (z <= count * (LEAST_VECTORS - 1)) return undefined;
  const steps = findSteps(rowsOf(graph), blocks, z, heavy).flatMap((step) => splitStep(step, z, count));
  if (sum(steps.map(({ degree }) => degree)) > MOST_EDGES) return undefined;
  // Here a step overlaps itself wherever two of its bits share a block.
  const schedule = scheduleOf(steps);
  if (schedule.looped || steps.length === 0) return undefined;

  const [tracks, length] = layTracks(steps, graph.columns / z, z, count);
  const trackOf = (slot: number): Track => tracks[Math.floor(slot / z)] as Track;
  const starts = new Map(tracks.map((track) => [track, track.origin + track.home]));
  const homes = [...starts.values()];
  const scratchAt = laneBytes * length;
  let bytes = scratchAt + vectorBytes * SCRATCH_VECTORS;
  let edges = 0;
  const layers = steps.map((step): Layer => {
    const places = step.slots.map((slot) => trackOf(slot).origin + (slot % z));
    const slides = step.slots.flatMap((slot, edge) => {
      const [start, next] = [starts.get(trackOf(slot)) as number, places[edge] as number];
      starts.set(trackOf(slot), next);
      return slidesBetween(start, next, z, lanes);
    });
    const layer = {
      slides,
      routine: routineOf(schedule.routines, step) as Routine,
      places: places.map((place) => laneBytes * place),
      edge: edges,
      messagesAt: bytes,
      vectors: Math.ceil(step.width / count),
      lanes: step.width < count ? step.width : undefined,
    };
    edges += step.degree;
    bytes += vectorBytes * layer.vectors * step.degree;
    return layer;
  });
  if (sum(layers.flatMap(({ slides }) => slides.map(({ vectors }) => vectors))) > MOST_COPIES)
    return undefined;

  const blockVectors = Math.ceil(z / count);
  const tested = Math.ceil(blockVectors / Math.ceil(blockVectors / MOST_TESTED));
  const isC = target.language === "c";
  const edgeTable = table(
    "frame_edges",
    "For each edge of the first check in each layer: the offset of its posterior.",
    layers.flatMap(({ places }) => places),
    isC ? {} : { type: "uint32_t" },
  );
  return {
    ...assemble(schedule, arithmetic, ["old", "none"], edgeTable),
    layers,
    tables: {
      edges: edgeTable,
      layers: table(
        "frame_layers",
        "For each layer: the degree of its checks, and how many.",
        steps.flatMap(({ degree, width }) => [degree, width]),
      ),
      ...(isC && {
        homes: table(
          "frame_homes",
          "The offset of each block's window, between iterations.",
          homes.map((place) => laneBytes * place),
        ),
      }),
    },
    placeOf(column) {
      const slot = blocks.slotOf(column);
      const { origin, home } = trackOf(slot);
      return origin + home + ((slot + z - home) % z);
    },
    sliding: true,
    unit: 1,
    mirrored: false,
    looped: false,
    partial: layers.some((layer) => layer.lanes !== undefined),
    spreads: tracks.flatMap(({ origin, lowest, highest, home }) =>
      [lowest, highest].flatMap((end) => slidesBetween(origin + home, origin + end, z, lanes)),
    ),
    tested: upTo(tested).map((vector) => ({ at: vectorBytes * vector, check: count * vector })),
    testedChecks: count * tested,
    testedBytes: vectorBytes * tested,
    edgeVectors: sum(layers.map(({ vectors, places }) => vectors * places.length)),
    scratchAt,
    bytes,
  };
}
