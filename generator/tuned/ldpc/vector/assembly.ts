import type { Routine } from "./checks.ts";
import type { Arithmetic } from "./lanes.ts";

/**
 * A check update keeps about three values an edge, and AVX2 has 16 registers. Left to themselves, compilers
 * spill twice as many as they must. So the commonest updates are scheduled here, and printed as assembly.
 */
const REGISTERS = 16;

/** Each edge takes a general register, and a build without optimisation has few to give. */
const MOST_DEGREE = 9;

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
 * Reading leaves 3 degree - 2 values, and needs a register for a mask. Then each edge whose two sizes are in
 * registers frees one, and signs need three.
 */
function spillsFor(degree: number, old: Messages): number {
  const freeAfterReading = (spills: number): number => REGISTERS - (3 * degree - 2 - spills);
  const freedLater = (spills: number): number => degree - 2 - Math.ceil(spills / 2);
  let spills = 0;
  while (
    freeAfterReading(spills) < Number(old === "masked") ||
    freeAfterReading(spills) + freedLater(spills) < 3
  )
    spills++;
  return spills;
}

export function hasAssembly({ degree, heavy }: Routine, { lanes, narrow, sixteenths }: Arithmetic): boolean {
  return degree <= MOST_DEGREE && !narrow && sixteenths === 0 && (heavy === 0 || lanes.bits === 8);
}

/** One check's update, in AT&T order: the result comes last. */
export function assembleCheck(
  { degree, edges }: Routine,
  { lanes, offset }: Arithmetic,
  old: Messages,
): Passage[] {
  const code = new Assembler();
  const width = lanes.bits === 8 ? "b" : "w";
  const posterior = (at: number): string => `(%[at${at}],%[row])`;
  const message = (at: number): string => `${32 * at}(%[messages])`;
  const least = (a: string, b: string): string => code.make(`vpminu${width}`, a, b);
  let spills = spillsFor(degree, old);
  const kept = (value: string): string => (spills-- > 0 ? code.spill(value) : value);

  code.begin("What each bit tells the check, its size, and the least size before it.");
  const keep = old === "masked" ? code.make("vmovdqa", constant("keep")) : "";
  let before = constant("cap");
  const held = edges.map(({ at, freezes }) => {
    const value =
      old === "masked"
        ? code.make("vpand", message(at), keep)
        : code.make("vmovdqa", old === "old" ? message(at) : posterior(at));
    if (old !== "none") code.emit(`vpadds${width}`, posterior(at), value, value);
    const size = code.make(`vpabs${width}`, value);
    const own = before;
    if (at < degree - 1) before = least(own, at === 0 ? code.release(size) : size);
    const inner = at > 0 && at < degree - 1;
    return {
      at,
      freezes,
      value,
      before: inner ? kept(own) : own,
      size: inner ? kept(size) : size,
      others: "",
    };
  });
  code.release(keep);

  let after = "";
  const findOthers = (edge: (typeof held)[number]): void => {
    if (edge.at === degree - 1) [edge.others, after] = [edge.before, edge.size];
    else if (edge.at === 0) edge.others = least(edge.before, code.release(after));
    else {
      edge.others = least(code.release(edge.before), after);
      after = least(code.release(edge.size), code.release(after));
    }
  };
  code.begin("The least of the other sizes, for as many edges as frees three registers; then the signs.");
  held.reverse();
  for (const edge of held) if (code.free.length < 3) findOthers(edge);
  const signs = held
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
    code.emit(`vpsubs${width}`, code.release(others), value, value);
    if (edge.freezes) {
      // Only sizes of 127 and 128 reach the top bit when 1 is added.
      const frozen = code.make("vpaddb", constant("one"), code.release(code.make("vpabsb", posterior(at))));
      code.emit("vpblendvb", code.release(frozen), posterior(at), value, value);
    }
    code.emit("vmovdqa", code.release(value), posterior(at));
  }
  return code.passages;
}
