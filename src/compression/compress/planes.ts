import { KIND_SYSTEMATIC_LT } from "../../codes/fountain/rows.kernel.ts";
import { weightTables } from "../../codes/fountain/soft/tables.ts";
import { emptyGraph, emptyPlane } from "../room.ts";
import { PRIOR_SCALE } from "../symbols.kernel.ts";
import { type DopingCoder, MOST_PATCHES } from "./doping.kernel.ts";
import { BANDS, INPUTS, NODES, SEGMENTS } from "./model.kernel.ts";
import { beginSequence, MOST_BLOCK_BITS, type PlaneCoder, passNextBlock } from "./planes.kernel.ts";
import type { Tape } from "./tape.kernel.ts";

/** The kernels that code bit planes: the model's own, or the same compiled to WebAssembly. */
export interface PlaneEngine {
  readonly tape: Tape;
  readonly values: Uint8Array;
  beginSequence(length: number, follows: boolean): void;
  passNextBlock(): number;
}

/** Gives an engine whose `values` and tape hold at least so many bytes. */
export type EngineMaker = (bytes: number) => PlaneEngine;

/** The most earlier columns that a source row draws. */
const FAR_LIMIT = 30;
/** Repair symbols stop where the graph is full, so these too are part of the format. */
const MOST_ROWS = 2 * MOST_BLOCK_BITS;
const MOST_EDGES = 32 * MOST_BLOCK_BITS;

export function createDopingCoder(): DopingCoder {
  const sizes = { sources: 0, checks: 0, columns: 0, prime: 0, ripple: 0 };
  const noDegrees = { bounds: new Int32Array(0), degrees: new Int32Array(0) };
  return {
    shape: { kind: KIND_SYSTEMATIC_LT, seed: 1, farLimit: FAR_LIMIT, ...sizes, ...noDegrees },
    row: { counter: 0, columns: new Int32Array(MOST_BLOCK_BITS) },
    graph: emptyGraph(MOST_ROWS, MOST_EDGES),
    tables: weightTables(PRIOR_SCALE),
    plane: emptyPlane(MOST_ROWS, MOST_EDGES, MOST_BLOCK_BITS),
    bits: new Uint8Array(MOST_BLOCK_BITS),
    columns: new Int32Array(MOST_BLOCK_BITS),
    taken: new Uint8Array(MOST_BLOCK_BITS),
    patches: new Int32Array(MOST_PATCHES + 1),
    cursor: 0,
  };
}

export function createPlaneCoder(bytes: number): PlaneCoder {
  const room = (): Uint8Array => new Uint8Array(bytes);
  return {
    tape: { bytes: room(), writing: false, at: 0, end: 0 },
    values: room(),
    sequence: {
      length: 0,
      least: room(),
      most: room(),
      beside: room(),
      levels: room(),
      splits: new Uint8Array(NODES * NODES),
    },
    model: {
      weights: new Int32Array(NODES * INPUTS),
      lessons: new Int32Array(NODES),
      counts: new Int32Array(2 * NODES * SEGMENTS),
      tallies: new Int32Array(4 * BANDS),
    },
    doping: createDopingCoder(),
    stride: 0,
    lap: 0,
    place: 0,
    blockBits: 0,
    places: new Int32Array(MOST_BLOCK_BITS),
    inputs: new Int16Array(MOST_BLOCK_BITS * INPUTS),
    priors: new Int8Array(MOST_BLOCK_BITS),
    slots: new Int32Array(MOST_BLOCK_BITS),
    below: new Int32Array(NODES + 1),
  };
}

export function engineOf(coder: PlaneCoder): PlaneEngine {
  return {
    tape: coder.tape,
    values: coder.values,
    beginSequence: (length, follows) => beginSequence(coder, length, follows),
    passNextBlock: () => passNextBlock(coder),
  };
}

export const modelEngine: EngineMaker = (bytes) => engineOf(createPlaneCoder(bytes));
