import { upTo } from "../../../../src/math/numeric/arrays.ts";
import { type Table, typeBytes } from "../../../plan/table.ts";
import type { Routine, Schedule } from "./checks.ts";
import type { Arithmetic } from "./lanes.ts";

/**
 * A check update keeps about three values an edge, and AVX2 has 16 registers. Left to themselves, compilers
 * spill twice as many as they must. So the commonest updates are scheduled here, and printed as assembly.
 */
const REGISTERS = 16;

/** The values of a check of this degree all stay in registers. */
const MOST_HELD_DEGREE = 9;

/** Each pointer takes a general register, and a build without optimisation has few to give. */
const MOST_POINTERS = 9;

/** In a longer check, the last few edges keep their values in registers. */
const HELD_EDGES = 5;

const MOST_DEGREE = 32;

/** The vectors at the start of the routines' scratch memory. Spilled values follow. */
const CONSTANTS = ["cap", "one", "sign", "offset", "keep"] as const;

export const SCRATCH_VECTORS = CONSTANTS.length + 2 * MOST_DEGREE;

/** What is known of the old messages: all count, those in the lanes of `keep` count, or there are none. */
export type Messages = "old" | "masked" | "none";

/** Lines of assembly, under a comment. */
export interface Passage {
  readonly comment: string;
  readonly lines: string[];
}

function scratch(index: number): string {
  return `${32 * index}(%[scratch])`;
}

function constant(name: (typeof CONSTANTS)[number]): string {
  return scratch(CONSTANTS.indexOf(name));
}

/** Collects instructions, whose operands are registers or scratch memory, and tracks the free registers. */
class Assembler {
  readonly passages: Passage[] = [];
  readonly free: string[] = Array.from({ length: REGISTERS }, (_, index) => `%%ymm${index}`);
  private spilled = 0;

  begin(comment: string): void {
    this.passages.push({ comment, lines: [] });
  }

  emit(operation: string, ...operands: readonly string[]): void {
    this.passages.at(-1)?.lines.push(`${operation} ${operands.join(", ")}`);
  }

  /** Emits an operation whose result goes to a free register. */
  make(operation: string, ...operands: readonly string[]): string {
    const result = this.free.shift();
    if (result === undefined) throw new RangeError("a check update ran out of vector registers");
    this.emit(operation, ...operands, result);
    return result;
  }

  /** Marks the last use of a value, which may be in the very next instruction. */
  release(value: string): string {
    if (value.startsWith("%%")) this.free.unshift(value);
    return value;
  }

  spill(value: string): string {
    const place = scratch(CONSTANTS.length + this.spilled++);
    this.emit("vmovdqa", this.release(value), place);
    return place;
  }
}

/**
 * Reading leaves 3 degree - 2 values. Then each edge whose two sizes are in registers frees one, and signs
 * need three.
 */
function spillsFor(degree: number): number {
  const freeAfterReading = (spills: number): number => REGISTERS - (3 * degree - 2 - spills);
  const freedLater = (spills: number): number => degree - 2 - Math.ceil(spills / 2);
  let spills = 0;
  while (freeAfterReading(spills) < 0 || freeAfterReading(spills) + freedLater(spills) < 3) spills++;
  return spills;
}

export function hasAssembly({ degree, heavy }: Routine, { lanes, narrow, sixteenths }: Arithmetic): boolean {
  return degree <= MOST_DEGREE && !narrow && sixteenths === 0 && (heavy === 0 || lanes.bits === 8);
}

/** The edges that have a pointer each. The others are looked up at each use, which takes two registers. */
function pointedEdges(degree: number): number {
  return degree <= MOST_HELD_DEGREE ? degree : MOST_POINTERS - 2;
}

/** Where an edge's numbers are: in a register, in scratch memory, or, as "", nowhere yet. */
interface Held {
  readonly at: number;
  readonly freezes: boolean;
  readonly before: string;
  value: string;
  size: string;
  others: string;
}

/** One check's update, in AT&T order: the result comes last. An entry of the table of edges has `entryBytes`. */
export function assembleCheck(
  { degree, edges }: Routine,
  { lanes, offset }: Arithmetic,
  old: Messages,
  entryBytes: number,
): Passage[] {
  const code = new Assembler();
  const width = lanes.bits === 8 ? "b" : "w";
  const isLong = degree > MOST_HELD_DEGREE;
  const posterior = (at: number): string => {
    if (!isLong) return `\\\\next(%[at${at}],%[row])`;
    if (at < pointedEdges(degree)) return `(%[row],%[at${at}])`;
    code.emit(
      entryBytes === 4 ? "movl" : `movz${entryBytes === 1 ? "b" : "w"}l`,
      `${entryBytes * at}(%[edges])`,
      "%k[at]",
    );
    return "(%[row],%[at])";
  };
  const message = (at: number): string => `${isLong ? "" : `${degree}*\\\\next+`}${32 * at}(%[messages])`;
  const least = (a: string, b: string): string => code.make(`vpminu${width}`, a, b);
  const sizeOf = (value: string): string => code.make(`vpabs${width}`, value);
  let spills = isLong ? degree - HELD_EDGES - 1 : spillsFor(degree);
  const kept = (value: string): string => (spills-- > 0 ? code.spill(value) : value);

  code.begin("What each bit tells the check, its size, and the least size before it.");
  const keep = old === "masked" ? code.make("vmovdqa", constant("keep")) : "";
  let before = constant("cap");
  let signs = "";
  const held = edges.map(({ at, freezes }): Held => {
    const value =
      old === "masked"
        ? code.make("vpand", message(at), at === degree - 1 ? code.release(keep) : keep)
        : code.make("vmovdqu", old === "old" ? message(at) : posterior(at));
    if (old !== "none") code.emit(`vpadd${freezes ? "s" : ""}${width}`, posterior(at), value, value);
    const size = sizeOf(value);
    const own = before;
    const inner = at > 0 && at < degree - 1;
    const leaves = isLong && at < degree - HELD_EDGES;
    if (at < degree - 1) before = least(own, at === 0 || leaves ? code.release(size) : size);
    if (isLong)
      signs = at === 0 ? code.make("vmovdqa", value) : code.make("vpxor", value, code.release(signs));
    return {
      at,
      freezes,
      value: leaves ? code.spill(value) : value,
      before: inner ? kept(own) : own,
      size: leaves ? "" : inner ? kept(size) : size,
      others: "",
    };
  });

  let after = "";
  const findOthers = (edge: Held): void => {
    if (!edge.value.startsWith("%%")) edge.value = code.make("vmovdqa", edge.value);
    if (edge.at === degree - 1) [edge.others, after] = [edge.before, edge.size];
    else if (edge.at === 0) edge.others = least(edge.before, code.release(after));
    else {
      edge.others = least(code.release(edge.before), after);
      after = least(code.release(edge.size || sizeOf(edge.value)), code.release(after));
    }
  };
  code.begin("The least of the other sizes, for as many edges as frees three registers; then the signs.");
  held.reverse();
  for (const edge of held) if (code.free.length < 3) findOthers(edge);
  signs ||= held
    .slice(1)
    .reduce(
      (sum, { value }, index) => code.make("vpxor", value, index === 0 ? sum : code.release(sum)),
      held[0]?.value ?? "",
    );
  const same = code.make("vpor", constant("one"), code.release(signs));
  const opposite = code.make("vpxor", constant("sign"), same);

  for (const edge of held) {
    code.begin(`The negated message and the posterior of edge ${edge.at}.`);
    if (edge.others === "") findOthers(edge);
    const { at, value, others } = edge;
    if (offset > 0) code.emit(`vpsubus${width}`, constant("offset"), others, others);
    code.emit(`vpsign${width}`, code.release(code.make("vpblendvb", value, same, opposite)), others, others);
    code.emit("vmovdqa", others, message(at));
    code.emit(`vpsub${edge.freezes ? "s" : ""}${width}`, code.release(others), value, value);
    const place = posterior(at);
    if (edge.freezes) {
      // Only sizes of 127 and 128 reach the top bit when 1 is added.
      const frozen = code.make("vpaddb", constant("one"), code.release(code.make("vpabsb", place)));
      code.emit("vpblendvb", code.release(frozen), place, value, value);
    }
    code.emit("vmovdqu", code.release(value), place);
  }
  return code.passages;
}

/** A schedule's routines, and the assembly of those that have it. */
export interface Assembly {
  readonly routines: readonly (Routine & { readonly assembled: boolean })[];
  /** Whether any check is updated by code that is not assembly. */
  readonly compiled: boolean;
  readonly assembly: readonly (Routine & {
    readonly old: Messages;
    readonly passages: readonly Passage[];
    readonly pointed: readonly number[];
    readonly isLong: boolean;
  })[];
}

/** Each routine is assembled once for each of `variants`. */
export function assemble(
  { routines, looped }: Schedule,
  arithmetic: Arithmetic,
  variants: readonly Messages[],
  edges: Table,
): Assembly {
  const possible = arithmetic.lanes.set === "avx2" && variants.length > 0;
  const assembled = routines.filter((routine) => possible && hasAssembly(routine, arithmetic));
  return {
    routines: routines.map((routine) => ({ ...routine, assembled: assembled.includes(routine) })),
    compiled: looped || assembled.length < routines.length,
    assembly: assembled.flatMap((routine) =>
      variants.map((old) => ({
        ...routine,
        old,
        passages: assembleCheck(routine, arithmetic, old, typeBytes(edges.type)),
        pointed: upTo(pointedEdges(routine.degree)),
        isLong: routine.degree > MOST_HELD_DEGREE,
      })),
    ),
  };
}
