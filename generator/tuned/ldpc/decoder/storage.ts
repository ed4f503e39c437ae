import type {
  MinSumOptions,
  MinSumSettings,
  SoftSettings,
  SumProductSettings,
} from "../../../../src/codes/ldpc/decoder/settings.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { bytesOf } from "../../../plan/cost/prices.ts";
import { bitLength } from "../../../plan/integers.ts";
import { piecesOf } from "./estimate.ts";
import { byteField, type Field, type Task } from "./plan.ts";
import type { Traits } from "./prices.ts";
import { lengths } from "./walk.ts";

export type SoftTask = Task<MinSumSettings | SumProductSettings>;

/** How a soft decoder keeps its checks' messages between iterations. */
export interface Storage {
  readonly name: string;
  readonly summary: string;
  readonly field: Field;
  readonly traits: Traits;
  readonly view: object;
}

/** The emitted stream shifts a field by up to 7 places in 32 bits. */
const WIDEST_FIELD = 24;
const MOST_SIGNS = 32;
/** Each degree of check gets its own routine. That is offered up to the first sum of degrees, and preferred up to the second. */
const MOST_UNROLLED = 80;
const MOST_UNROLLED_UNASKED = 24;

/** Bits in a stored size: only what the cap or the levels need, whatever `checkBits` allows. */
function sizeBitsOf({ levels, checkMax }: SoftSettings & MinSumOptions): number {
  return bitLength(levels === undefined ? checkMax : levels.length - 1);
}

/** C promises only 16 bits in an int. */
function wordType(bits: number): string {
  return bits <= 16 ? "unsigned int" : "uint32_t";
}

function packed(bits: number, meaning: string): { field: Field; view: object } {
  return {
    field: byteField("messages", byteLength(bits), meaning),
    view: { packed: true, flushBits: -bits & 7 },
  };
}

function edgeStorages({ graph, settings }: SoftTask): Storage[] {
  const edges = graph.edgeColumn.length;
  const messageBits = sizeBitsOf(settings) + 1;
  const stream = packed(edges * messageBits, `${messageBits} bits an edge.`);
  const inBytes: Storage = {
    name: "edges",
    summary: "a byte for each message",
    field: byteField("messages", edges, "One an edge.", "int8_t"),
    traits: {},
    view: {},
  };
  const inBits: Storage = {
    name: "edges-packed",
    summary: `${messageBits} bits for each message`,
    field: stream.field,
    traits: { packed: 1, packedEdges: 1 },
    view: { ...stream.view, messageBits },
  };
  return [
    ...(settings.checkMax < 128 ? [inBytes] : []),
    ...(settings.checkMax >= 128 || messageBits < 8 ? [inBits] : []),
  ];
}

function recordOf({
  settings,
  walk,
}: SoftTask): { bytes: number; sizesBits: number } & Record<string, unknown> {
  const sizeBits = sizeBitsOf(settings);
  const sizesBits = 2 * sizeBits + bitLength(walk.room - 1);
  const word = (name: string, type: string, first: number, bits: number): object => ({
    name,
    type,
    bytes: Array.from({ length: byteLength(bits) }, (_, index) => ({ at: first + index, shift: 8 * index })),
  });
  // The place is shifted past both sizes even where it takes no bits.
  const sizesType = wordType(Math.max(sizesBits, 2 * sizeBits + 1));
  const signsType = wordType(walk.room);
  return {
    bytes: byteLength(sizesBits) + byteLength(walk.room),
    sizeBits,
    sizesBits,
    sizesType,
    signsType,
    placeShift: 2 * sizeBits,
    mask: `${2 ** sizeBits - 1}u`,
    words: [
      word("sizes", sizesType, 0, sizesBits),
      word("signs", signsType, byteLength(sizesBits), walk.room),
    ],
  };
}

function minimaStorages(task: SoftTask): Storage[] {
  const { graph, walk, request } = task;
  const record = recordOf(task);
  const summary = "two sizes and the signs for each check";
  const traits = { minima: 1, recordBytes: record.bytes };
  const field = byteField("messages", walk.lines * record.bytes, `${record.bytes} bytes a check.`);
  const storages: Storage[] = [{ name: "minima", summary, field, traits, view: { record } }];

  const stream = packed(
    walk.lines * record.sizesBits + graph.edgeColumn.length,
    `${record.sizesBits} bits a check, and one an edge.`,
  );
  if (Math.max(walk.room, record.sizesBits) <= WIDEST_FIELD && stream.field.bytes < field.bytes) {
    const view = { record, ...stream.view };
    storages.push({
      name: "minima-packed",
      summary: `${summary}, packed`,
      field: stream.field,
      traits: { ...traits, packed: 1 },
      view,
    });
  }

  const degrees = [...new Set(lengths(graph.rowStart))].filter((degree) => degree > 0).sort((a, b) => a - b);
  const count = degrees.reduce((sum, degree) => sum + degree, 0);
  if (count === 0 || count > MOST_UNROLLED) return storages;
  const unrolled = degrees.map((degree) => ({
    degree,
    places: Array.from({ length: degree }, (_, place) => place),
  }));
  const storage: Storage = {
    name: "minima-unrolled",
    summary: `${summary}, unrolled`,
    field,
    traits: { ...traits, unrolledEdges: count, unrolledRows: unrolled.length },
    view: { record, unrolled, inline: `${request.name.toUpperCase()}_INLINE` },
  };
  return request.optimize === "speed" && count <= MOST_UNROLLED_UNASKED
    ? [storage, ...storages]
    : [...storages, storage];
}

/** The best first: for speed the fastest compact one, and for size the least in RAM and flash together. */
export function storagesOf(task: SoftTask, keepsMinima: boolean): Storage[] {
  const compact = keepsMinima && task.walk.room <= MOST_SIGNS;
  const storages = [...(compact ? minimaStorages(task) : []), ...edgeStorages(task)];
  const bytes = ({ field, traits }: Storage): number =>
    field.bytes + bytesOf(piecesOf(traits), "code", task.request.target);
  return task.request.optimize === "size" ? storages.sort((a, b) => bytes(a) - bytes(b)) : storages;
}
