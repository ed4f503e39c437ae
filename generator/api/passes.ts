// Fuses the stages that map LLRs to LLRs into as few loops as it can.
import type { Chain } from "../../src/core/chain/chain.ts";
import { type Filter, type Placement, readsLength } from "../../src/core/chain/stage.ts";
import { isSoft } from "../../src/core/chain/unwrap.ts";
import { type Argument, bound, type Callable, call, type Step, scalar } from "../compile/program.ts";
import { type Builder, partly, run } from "./builder.ts";
import { beginPlacement } from "./send.ts";
import type { Count } from "./values.ts";

/** The stages from boundary `from` down to `to`, which are one loop. */
export interface Fused {
  readonly from: number;
  readonly to: number;
  readonly outer: readonly Filter[];
  readonly headerBits: number;
  readonly inner: readonly Filter[];
  readonly placement: Placement | undefined;
}

/** As many soft stages as fit one loop, and none below `floor`. A length must be read first, so it starts a new loop. */
export function fuse(chain: Chain, from: number, floor: number): Fused {
  const [outer, inner]: [Filter[], Filter[]] = [[], []];
  let [to, headerBits] = [from, 0];
  let placement: Placement | undefined;
  for (; to > floor && placement === undefined; to--) {
    const stage = chain.stage(to - 1);
    if (
      !isSoft(stage) ||
      (stage.kind === "header" && (inner.length > 0 || (readsLength(stage) && to < from)))
    )
      break;
    if (stage.kind === "filter") (headerBits > 0 ? inner : outer).push(stage);
    if (stage.kind === "header") headerBits += 8 * stage.bytes;
    if (stage.kind === "placement") placement = stage;
  }
  return { from, to, outer, headerBits, inner, placement };
}

export interface Loop {
  /** A `Pass`, for the compiler. */
  readonly pass: object;
  /** `bits` are those on the payload's side. */
  begin(bits: Count): Step[];
}

export function loopOf({ tuning }: Builder, { outer, headerBits, inner, placement }: Fused): Loop {
  const states = new Map([...outer, ...inner].map((filter) => [filter, filter.state(tuning)]));
  const stateOf = (filter: Filter): object => states.get(filter) as object;
  const joined = (name: string, [first, ...rest]: readonly Filter[]): Callable => {
    if (first === undefined) return bound("unchanged");
    if (rest.length === 0) return partly(first.receiveLlr, stateOf(first));
    const llr = scalar("llr", -127, 127);
    const start = run(first.receiveLlr, stateOf(first), llr);
    return {
      name,
      parameters: [llr],
      steps: [rest.reduce((value, filter) => run(filter.receiveLlr, stateOf(filter), value), start)],
    };
  };
  const places = placement?.state();
  return {
    pass: {
      filters: states.size > 0,
      filtersHeaders: outer.length > 0,
      outer: joined("undo_line", outer),
      headerBits,
      inner: joined("undo_filters", inner),
      places: placement !== undefined,
      nextPlace: placement && places ? partly(placement.nextPlace, places) : bound("unchanged", 0),
    },
    begin: (bits) => [
      ...[...states].map(([filter, state]) => run(filter.beginReceiving, state)),
      ...(placement && places ? [beginPlacement(placement, places, bits)] : []),
    ],
  };
}

/** From what a code says of its bits, which `fill` writes, to what that says of those at boundary `top`. */
export function spreadSteps(
  builder: Builder,
  chain: Chain,
  [index, top]: readonly [number, number],
  loopFor: (fused: Fused) => Loop,
  fill: (beliefs: Argument) => Step,
  out: Argument,
): Step[] {
  const passes: Fused[] = [];
  for (let from = top; from > index + 1; from = passes[0]?.to ?? 0)
    passes.unshift(fuse(chain, from, index + 1));
  const beliefsAt = (boundary: number): Argument =>
    boundary === top ? out : builder.buffer(Int16Array, `beliefs${boundary}`, chain.mostAt(boundary));
  const spread = (fused: Fused, from: Argument, first: number): Step[] => {
    const [loop, bits] = [loopFor(fused), chain.mostAt(fused.to)];
    const count = fused.placement ? chain.mostAt(fused.to + 1) : bits;
    return [
      ...loop.begin(bits),
      call("spreadBeliefs", loop.pass, from, first, count, beliefsAt(fused.from), chain.mostAt(fused.from)),
    ];
  };
  const [only, other] = passes;
  if (builder.inC && only !== undefined && other === undefined && only.placement?.marks) {
    // Markers keep the order, so no belief is overwritten before it is read.
    const added = chain.mostAt(top) - chain.mostAt(index + 1);
    return [
      fill(out),
      call("moveBeliefsUp", out, chain.mostAt(index + 1), added),
      ...spread(only, out, added),
    ];
  }
  return [fill(beliefsAt(index + 1)), ...passes.flatMap((fused) => spread(fused, beliefsAt(fused.to), 0))];
}
