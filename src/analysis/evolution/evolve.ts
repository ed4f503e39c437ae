import { sum } from "../../math/numeric/arrays.ts";
import { degreeOf, type Ensemble, type NodeKind } from "../ensemble/ensemble.ts";
import type { Effort, Rules, Side } from "./law.ts";

/** A layered decoder of a random graph is followed in this many steps an iteration. */
const RANDOM_LAYERS = 6;

/** Combines the messages into a node. Each power and partial product is worked out once. Undefined is no message. */
export class NodeInputs<Law> {
  private readonly side: Side<Law>;
  private readonly incoming: ReadonlyMap<number, Law>;
  private readonly powers = new Map<number, (Law | undefined)[]>();

  constructor(side: Side<Law>, incoming: ReadonlyMap<number, Law>) {
    this.side = side;
    this.incoming = incoming;
  }

  join(a: Law | undefined, b: Law | undefined): Law | undefined {
    return a === undefined || b === undefined ? (a ?? b) : this.side.join(a, b);
  }

  power(type: number, count: number): Law | undefined {
    if (count <= 1) return count === 1 ? this.incoming.get(type) : undefined;
    const known = this.powers.get(type) ?? [];
    this.powers.set(type, known);
    const half = count % 2 === 0 ? count / 2 : 1;
    known[count] ??= this.join(this.power(type, count - half), this.power(type, half));
    return known[count];
  }

  /** For a node that starts from `own`: all that it hears but for one edge of the type at a place in `edges`. */
  allBut({ edges }: NodeKind, own: Law | undefined): (place: number) => Law | undefined {
    const [before, after] = [[own], [undefined as Law | undefined]];
    const whole = (place: number): Law | undefined => this.power(...(edges[place] as [number, number]));
    return (place) => {
      while (before.length <= place) before.push(this.join(before.at(-1), whole(before.length - 1)));
      while (after.length < edges.length - place)
        after.push(this.join(after.at(-1), whole(edges.length - after.length)));
      const [type, count] = edges[place] as [number, number];
      return this.join(
        this.join(before[place], this.power(type, count - 1)),
        after[edges.length - 1 - place],
      );
    };
  }
}

/** For each type of edge, the kinds of node at one end: the kind, the type's place in its edges, and its weight. */
type Ends = ReadonlyMap<number, { kinds: number[]; places: number[]; weights: number[] }>;

function endsOf(kinds: readonly NodeKind[]): Ends {
  const ends = new Map<number, { kinds: number[]; places: number[]; weights: number[] }>();
  for (const [kind, { share, edges }] of kinds.entries()) {
    for (const [place, [type, count]] of edges.entries()) {
      const end = ends.get(type) ?? { kinds: [], places: [], weights: [] };
      end.kinds.push(kind);
      end.places.push(place);
      end.weights.push(share * count);
      ends.set(type, end);
    }
  }
  for (const end of ends.values()) {
    const total = sum(end.weights);
    end.weights = end.weights.map((weight) => weight / total);
  }
  return ends;
}

/** Follows the laws of a decoder's messages through an endless code (Richardson and Urbanke 2001). */
export class Evolution<Law> {
  /** By type of edge: the law of what checks last told bits. */
  readonly toBits = new Map<number, Law>();
  private readonly ensemble: Ensemble;
  private readonly rules: Rules<Law>;
  private readonly bitEnds: Ends;
  private readonly checkEnds: Ends;
  /** The types of edge that each step of an iteration updates. */
  private readonly layers: readonly (readonly number[])[];
  /** Where one type of edge is updated a part at a time: the law in each part. */
  private readonly parts: Law[] | undefined;
  private readonly inputs: readonly (Law | undefined)[];
  private readonly judged: readonly number[];
  private combined: ((place: number) => Law | undefined)[] = [];
  private node: NodeInputs<Law>;
  private iteration = 0;

  constructor(ensemble: Ensemble, rules: Rules<Law>, layered: boolean) {
    const { bits, checks, isProtograph } = ensemble;
    this.ensemble = ensemble;
    this.rules = rules;
    this.bitEnds = endsOf(bits);
    this.checkEnds = endsOf(checks);
    const types = [...this.checkEnds.keys()];
    const layerOf = (type: number): number => checks[this.checkEnds.get(type)?.kinds[0] ?? 0]?.layer ?? 0;
    const rows = [...new Set(types.map(layerOf))].map((row) => types.filter((type) => layerOf(type) === row));
    this.parts = layered && !isProtograph ? new Array<Law>(RANDOM_LAYERS).fill(rules.silence) : undefined;
    this.layers = this.parts?.map(() => types) ?? (layered ? rows : [types]);
    const repeats = new NodeInputs(rules.bits, new Map([[0, rules.input]]));
    this.inputs = bits.map(({ sent }) => repeats.power(0, sent));
    // A bit in one check is never surer than the others of that check, so it decides nothing.
    const inner = [...bits.keys()].filter(
      (kind) => degreeOf(bits[kind] as NodeKind) > 1 && !bits[kind]?.isParity,
    );
    this.judged = inner.length > 0 ? inner : [...bits.keys()];
    this.node = new NodeInputs(rules.bits, this.toBits);
  }

  /** Runs one iteration, and gives the bit error rate after it. */
  step(): number {
    for (const [layer, types] of this.layers.entries()) this.update(types, layer);
    this.iteration++;
    let [errors, shares] = [0, 0];
    for (const kind of this.judged) {
      const { share, edges } = this.ensemble.bits[kind] as NodeKind;
      const last = this.toBits.get(edges.at(-1)?.[0] as number);
      const all = this.node.join(this.heardBy(kind)(edges.length - 1), last);
      errors += share * this.rules.error(all ?? this.rules.silence);
      shares += share;
    }
    return errors / shares;
  }

  private heardBy(kind: number): (place: number) => Law | undefined {
    this.combined[kind] ??= this.node.allBut(this.ensemble.bits[kind] as NodeKind, this.inputs[kind]);
    return this.combined[kind];
  }

  private update(types: readonly number[], layer: number): void {
    const { rules, iteration, parts } = this;
    const gather = (
      side: Side<Law>,
      ends: Ends,
      type: number,
      tell: (kind: number, place: number) => Law,
    ): Law => {
      const { kinds, places, weights } = ends.get(type) ?? { kinds: [], places: [], weights: [] };
      const laws = kinds.map((kind, index) => tell(kind, places[index] as number));
      return laws.length === 1 ? (laws[0] as Law) : side.mix(laws, weights);
    };
    const toChecks = new Map<number, Law>();
    const variableToCheck = (kind: number, place: number): Law =>
      rules.variableToCheck(this.heardBy(kind)(place) ?? rules.silence, iteration);
    for (const type of types) toChecks.set(type, gather(rules.checks, this.bitEnds, type, variableToCheck));

    const node = new NodeInputs(rules.checks, toChecks);
    const combined: ((place: number) => Law | undefined)[] = [];
    const checkToVariable = (kind: number, place: number): Law => {
      combined[kind] ??= node.allBut(this.ensemble.checks[kind] as NodeKind, undefined);
      return rules.checkToVariable(combined[kind](place) ?? rules.certainty, iteration);
    };
    for (const type of types) {
      const law = gather(rules.bits, this.checkEnds, type, checkToVariable);
      if (parts !== undefined) parts[layer] = law;
      const evenly = parts?.map(() => 1 / parts.length);
      this.toBits.set(
        type,
        parts === undefined || evenly === undefined ? law : rules.bits.mix(parts, evenly),
      );
    }
    this.node = new NodeInputs(rules.bits, this.toBits);
    this.combined = [];
  }
}

/** The bit error rate after each iteration, until it is as good as none, or stalls, or the iterations run out. */
export function errorRates(step: () => number, { ber, gain, patience, iterations }: Effort): number[] {
  const rates: number[] = [];
  for (let [best, idle] = [1, 0]; rates.length < iterations && idle <= patience; idle++) {
    const rate = step();
    rates.push(rate);
    if (rate <= ber) break;
    if (rate < best * (1 - gain)) [best, idle] = [rate, 0];
  }
  return rates;
}
