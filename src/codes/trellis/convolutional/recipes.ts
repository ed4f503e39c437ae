import { MAX_FRAME_BITS, type Maker, suitsRate } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import type { JsonObject } from "../../../input/json.ts";
import { popcnt } from "../../../math/fixed/intrinsics.ts";
import { Random } from "../../../math/random.ts";
import {
  buildMachine,
  controllerForm,
  type Machine,
  memoryOf,
  observerForm,
  type Wiring,
} from "../circuit.ts";
import { isCatastrophic } from "../properties.ts";
import { ConvolutionalCode } from "./code.ts";
import { ENDS } from "./shape.ts";

/** Within these, path metrics fit 16 bits. */
const LIMITS = { memory: 14, inputs: 4, outputs: 8, period: 32 };
const USUAL_BITS = 256;
const K7 = [0o171, 0o133];

/** The puncturing of CCSDS 131.0-B, table 3-1: a row for each polynomial. */
const PATTERNS: ReadonlyMap<string, string> = new Map([
  ["1/2", "1+1"],
  ["2/3", "10+11"],
  ["3/4", "101+110"],
  ["5/6", "10101+11010"],
  ["7/8", "1000101+1111010"],
]);

interface Circuitry {
  readonly wiring: Wiring;
  readonly about: JsonObject;
}

function octal(polynomials: readonly number[]): string {
  return polynomials.map((polynomial) => polynomial.toString(8)).join("+");
}

export function readPolynomials(recipe: Recipe, key: string, fallback?: string): number[] {
  return recipe.list(key, fallback).map((text) => {
    if (/^(0o)?0*[0-7]{1,5}$/.test(text)) return Number.parseInt(text.replace("0o", ""), 8);
    throw recipe.error(
      `${key} takes octal numbers of up to five digits, not ${JSON.stringify(text)}. The top bit is the newest ` +
        "input: libfec's 0x4f and 0x6d, which run the other way, are 171+133.",
    );
  });
}

export function readFeedback(recipe: Recipe, polynomials: readonly number[], fallback?: string): number {
  const [feedback = 0, ...more] = readPolynomials(recipe, "feedback", fallback);
  if (more.length === 0 && feedback > 0 && memoryOf([feedback]) >= memoryOf(polynomials)) return feedback;
  throw recipe.error(
    "feedback must be one polynomial, as wide as the widest of polys, or the loop has no input.",
  );
}

function observer(polynomials: readonly number[], feedback: number): Circuitry {
  const about = { form: "observer", polynomials: octal(polynomials), feedback: octal([feedback]) };
  return { wiring: observerForm(polynomials, feedback), about };
}

function feedForward(rows: readonly (readonly number[])[]): Circuitry {
  return { wiring: controllerForm(rows), about: { form: "feed-forward", polynomials: octal(rows.flat()) } };
}

function givenCircuitry(recipe: Recipe): Circuitry {
  const polynomials = readPolynomials(recipe, "polys");
  if (polynomials.length > LIMITS.inputs * LIMITS.outputs)
    throw recipe.error("there are too many polynomials.");
  const feedback = recipe.has("feedback") ? readFeedback(recipe, polynomials) : undefined;
  if (polynomials.every((polynomial) => polynomial === 0)) throw recipe.error("every polynomial is 0.");
  if (recipe.choice("form", ["controller", "observer"], "controller") === "observer")
    return observer(polynomials, feedback ?? 2 ** memoryOf(polynomials));
  if (feedback !== undefined) {
    const row = polynomials.includes(feedback) ? polynomials : [feedback, ...polynomials];
    if (row.length < 2) throw recipe.error("polys must hold a polynomial other than the feedback.");
    const about = { form: "recursive systematic", polynomials: octal(row), feedback: octal([feedback]) };
    return { wiring: controllerForm([row], feedback), about };
  }
  const inputs = recipe.integer("inputs", { min: 1, max: LIMITS.inputs }, 1);
  const outputs = polynomials.length / inputs;
  const rows = Array.from({ length: inputs }, (_, row) =>
    polynomials.slice(row * outputs, (row + 1) * outputs),
  );
  if (!Number.isInteger(outputs) || rows.some((row) => memoryOf(row) < 0))
    throw recipe.error(`polys must hold ${inputs} rows of one length, one after another, and none all 0.`);
  return feedForward(rows);
}

/** The best of a few draws would no longer be random, so the first circuit that works is taken. */
function randomCircuitry(recipe: Recipe): Circuitry {
  const inputs = recipe.integer("inputs", { min: 1, max: LIMITS.inputs }, 3);
  const memory = recipe.integer("memory", { min: 1, max: LIMITS.memory });
  const random = new Random(recipe.seed());
  for (;;) {
    const feedback = 2 ** memory + (random.below(2 ** memory) | 1);
    const polynomials = Array.from({ length: inputs }, () => 1 + random.below(2 ** (memory + 1) - 1));
    const drawn = observer(polynomials, feedback);
    if (buildMachine(drawn.wiring, []) !== undefined) return drawn;
  }
}

/** Which outputs each step sends, as a row of 0s and 1s for each. */
function readPuncturing(recipe: Recipe, outputs: number): string[] {
  if (recipe.has("rate") && recipe.has("puncture")) throw recipe.error("give rate or puncture, not both.");
  const text = recipe.string(recipe.has("rate") ? "rate" : "puncture", Array(outputs).fill("1").join("+"));
  const named = [...PATTERNS].find(([rate]) => rate === text || rateOf(rate) === Number(text));
  const rows = (named?.[1] ?? text).split(/[+,]/);
  const period = rows[0]?.length ?? 0;
  if (
    rows.length !== outputs ||
    period > LIMITS.period ||
    rows.some((row) => !/^[01]+$/.test(row) || row.length !== period)
  ) {
    throw recipe.error(
      `puncture takes ${outputs} rows of 0s and 1s, one for each output, of one length up to ${LIMITS.period}: ` +
        `for example 101+110. A code of rate 1/2 also takes rate=${[...PATTERNS.keys()].join(", ")}.`,
    );
  }
  return rows;
}

function rateOf(fraction: string): number {
  const [top = 0, bottom = 1] = fraction.split("/").map(Number);
  return top / bottom;
}

function readInverted(recipe: Recipe, outputs: number, fallback: string): number[] {
  const text = recipe.string("invert", fallback);
  if (text === "none" || text === "no") return [];
  if (text === "ccsds" || text === "yes") return [1];
  return recipe.numbers("invert", { min: 1, max: outputs, integer: true }).map((output) => output - 1);
}

export function checkedMachine(
  recipe: Recipe,
  wiring: Wiring,
  order: readonly number[],
  inverted: readonly number[] = [],
): Machine {
  if (wiring.memory < 1 || wiring.memory > LIMITS.memory)
    throw recipe.error(`the polynomials span ${wiring.memory} delays, and a code has 1 to ${LIMITS.memory}.`);
  const machine = buildMachine(wiring, order, inverted);
  if (machine === undefined)
    throw recipe.error("the polynomials share a factor, so some states can never be reached. Divide it out.");
  if (isCatastrophic(machine, Uint8Array.of(2 ** order.length - 1))) {
    throw recipe.error(
      "the code is catastrophic: its polynomials share a factor, so an endless message sends only a few ones, " +
        "and a few errors could spoil all that follows. Choose other polynomials, such as 171+133 or 7+5.",
    );
  }
  return machine;
}

function convolutional(
  recipe: Recipe,
  { wiring, about }: Circuitry,
  inversion: string = "none",
): ConvolutionalCode {
  const { inputs } = wiring;
  const outputs = wiring.step(0, 0).outputs.length;
  if (inputs > LIMITS.inputs || outputs > LIMITS.outputs || outputs <= inputs) {
    throw recipe.error(
      `a step would take ${inputs} bits and send ${outputs}. It must send more than it takes, take at most ` +
        `${LIMITS.inputs} and send at most ${LIMITS.outputs}.`,
    );
  }
  const rows = readPuncturing(recipe, outputs);
  const punctured = rows.some((row) => row.includes("0"));
  const inverted = readInverted(recipe, outputs, punctured ? "none" : inversion);
  const swap = recipe.flag("swap", false);
  const end = recipe.choice("end", ENDS, "terminated");
  const bits = recipe.integer(
    "bits",
    { min: 1, max: MAX_FRAME_BITS },
    inputs * Math.ceil(USUAL_BITS / inputs),
  );
  recipe.finish();

  const order = rows.map((_, output) => (swap ? outputs - 1 - output : output));
  const pattern = new Uint8Array(punctured ? (rows[0]?.length ?? 0) : 1).map((_, step) =>
    order.reduce((sent, output) => 2 * sent + Number(rows[output]?.[step]), 0),
  );
  if (pattern.includes(0) || pattern.reduce((sum, sent) => sum + popcnt(sent), 0) <= inputs * pattern.length)
    throw recipe.error("puncture must leave a bit in every step, and more bits in all than the steps take.");
  const machine = checkedMachine(recipe, wiring, order, inverted);
  if (punctured && isCatastrophic(machine, pattern))
    throw recipe.error(
      "this puncturing makes the code catastrophic: a few errors could spoil all that follows. Choose another.",
    );
  const sending = {
    puncture: punctured ? rows.join("+") : null,
    inverted: inverted.map((at) => at + 1),
    swap,
  };
  return new ConvolutionalCode(recipe.text, { machine, pattern, end, about: { ...about, ...sending } }, bits);
}

/** The CCSDS code, whose second output is inverted unless it is punctured. */
export function ccsdsConvolutional(recipe: Recipe): ConvolutionalCode {
  return convolutional(recipe, feedForward([K7]), "ccsds");
}

export const CONVOLUTIONAL_MAKERS: readonly Maker[] = [
  {
    listing: {
      code: "conv-k7",
      summary: "K = 7 convolutional code, 171 and 133; bits=256",
      messageBits: 256,
      sentBits: 524,
    },
    make: (recipe) => convolutional(recipe, feedForward([K7])),
  },
  {
    listing: {
      code: "ccsds-conv",
      summary: "the same with the second symbol inverted",
      messageBits: 256,
      sentBits: 524,
    },
    make: ccsdsConvolutional,
  },
  {
    listing: {
      code: "conv:polys=7+5,bits=64",
      summary: "any convolutional code",
      messageBits: 64,
      sentBits: 132,
    },
    make: (recipe) => convolutional(recipe, givenCircuitry(recipe)),
  },
  {
    listing: {
      code: "conv-random:inputs=3,memory=7,seed=1",
      summary: "random systematic code in observer form",
    },
    make: (recipe) => convolutional(recipe, randomCircuitry(recipe)),
  },
];

/** Terminated, the tail takes a little from the rate; tail-biting, the rate is exact. */
export function convolutionalCandidates(messageBits: number, rate: number): string[] {
  const punctured = [...PATTERNS.keys()].find((name) => suitsRate(rateOf(name), rate));
  const names = [
    ...(punctured === undefined ? [] : [punctured === "1/2" ? "conv-k7:" : `conv-k7:rate=${punctured},`]),
    ...(suitsRate(1 / 3, rate) ? ["conv:polys=133+171+165,"] : []),
  ];
  const ends = messageBits >= 24 && messageBits <= 1024 ? ["", ",end=tail-biting"] : [""];
  return names.flatMap((name) => ends.map((end) => `${name}bits=${messageBits}${end}`));
}
