import type { Code } from "../../../core/code.ts";
import type { Maker } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import type { JsonObject } from "../../../input/json.ts";
import { ctz } from "../../../math/fixed/intrinsics.ts";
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
import { lowestTerms, observerOf, steeredForm, systematicOutputs } from "../systematic.ts";
import { ConvolutionalCode } from "./code.ts";
import { RegisterCode } from "./register.ts";
import { MOST_MEMORY, readSending } from "./sending.ts";

/** Within these, path metrics fit 16 bits. */
const LIMITS = { memory: MOST_MEMORY, inputs: 4, outputs: 8 };
/** States times steps of the period, all of which are searched for a catastrophic loop. */
const MOST_PUNCTURED_STATES = 2 ** 19;
const MOST_REGISTER_BITS = 32;
const K7 = [0o171, 0o133];

interface Circuitry {
  readonly wiring: Wiring;
  readonly about: JsonObject;
  /** Where one register takes one input: its polynomials, and its feedback. */
  readonly row?: readonly number[] | undefined;
  readonly feedback?: number;
}

function octal(polynomials: readonly number[]): string {
  return polynomials.map((polynomial) => polynomial.toString(8)).join("+");
}

export function readPolynomials(recipe: Recipe, key: string, fallback?: string): number[] {
  return recipe.list(key, fallback).map((text) => {
    const value = /^(0o)?[0-7]+$/.test(text) ? Number.parseInt(text.replace("0o", ""), 8) : Number.NaN;
    if (value < 2 ** MOST_REGISTER_BITS) return value;
    throw recipe.error(
      `${key} takes octal numbers of up to ${MOST_REGISTER_BITS} bits, right-justified, not ${JSON.stringify(text)}. The top bit is the newest ` +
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
  return { wiring: observerForm(polynomials, feedback), feedback, about };
}

function feedForward(rows: readonly (readonly number[])[]): Circuitry {
  return {
    wiring: controllerForm(rows),
    row: rows.length === 1 ? rows[0] : undefined,
    about: { form: "feed-forward", polynomials: octal(rows.flat()) },
  };
}

function recursive(row: readonly number[], feedback: number): Circuitry {
  const about = { form: "recursive systematic", polynomials: octal(row), feedback: octal([feedback]) };
  return { wiring: controllerForm([row], feedback), row, feedback, about };
}

/** The feed-forward encoder of these rows, or with `systematic` one that has the same code and sends its inputs. */
function encoderOf(recipe: Recipe, rows: readonly (readonly number[])[]): Circuitry {
  const plain = feedForward(rows);
  if (!recipe.flag("systematic", false)) return plain;
  const { row, wiring } = plain;
  const width = rows[0]?.length ?? 0;
  // These are refused later, for their size.
  if (
    width <= rows.length ||
    width > LIMITS.outputs ||
    (row === undefined && wiring.memory >= MOST_REGISTER_BITS - 1)
  )
    return plain;
  const outputs =
    row === undefined
      ? systematicOutputs(rows)
      : [row.findIndex((taps) => memoryOf([taps]) === wiring.memory)];
  if (outputs === undefined)
    throw recipe.error(
      "the rows' taps on the newest inputs are dependent, so no outputs can equal the inputs. Choose other polynomials.",
    );
  const sending = (circuitry: Circuitry): Circuitry => ({
    ...circuitry,
    about: { ...circuitry.about, systematicOutputs: outputs.map((output) => output + 1) },
  });
  if (row !== undefined) {
    const reduced = lowestTerms(row);
    return sending(recursive(reduced, reduced[outputs[0] as number] as number));
  }
  if (width > rows.length + 1)
    return sending({
      wiring: steeredForm(rows, outputs),
      about: { ...plain.about, form: "made systematic" },
    });
  const form = observerOf(rows, outputs);
  return sending({ ...observer(form.polynomials, form.feedback), wiring: form.wiring });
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
    return recursive(row, feedback);
  }
  const inputs = recipe.integer("inputs", { min: 1, max: LIMITS.inputs }, 1);
  const outputs = polynomials.length / inputs;
  const rows = Array.from({ length: inputs }, (_, row) =>
    polynomials.slice(row * outputs, (row + 1) * outputs),
  );
  if (!Number.isInteger(outputs) || rows.some((row) => memoryOf(row) < 0))
    throw recipe.error(`polys must hold ${inputs} rows of one length, one after another, and none all 0.`);
  return encoderOf(recipe, rows);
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

export function checkedMachine(
  recipe: Recipe,
  wiring: Wiring,
  order: readonly number[],
  inverted: readonly number[] = [],
): Machine {
  if (wiring.memory < 1 || wiring.memory > LIMITS.memory)
    throw recipe.error(
      `the polynomials span ${wiring.memory} delays, and a code has 1 to ${LIMITS.memory}. Only conv with one input takes more, to encode.`,
    );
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
  notes: readonly string[] = [],
): ConvolutionalCode {
  const { inputs } = wiring;
  const outputs = wiring.step(0, 0).outputs.length;
  if (inputs > LIMITS.inputs || outputs > LIMITS.outputs || outputs <= inputs) {
    throw recipe.error(
      `a step would take ${inputs} bits and send ${outputs}. It must send more than it takes, take at most ` +
        `${LIMITS.inputs} and send at most ${LIMITS.outputs}.`,
    );
  }
  const sending = readSending(recipe, inputs, outputs, inversion);
  const { order, inverted, pattern, end, bits } = sending;
  if (wiring.memory <= LIMITS.memory && pattern.length * 2 ** wiring.memory > MOST_PUNCTURED_STATES)
    throw recipe.error(
      `with ${wiring.memory} delays, puncture has at most ${MOST_PUNCTURED_STATES / 2 ** wiring.memory} steps.`,
    );
  const machine = checkedMachine(recipe, wiring, order, inverted);
  if (sending.about["puncture"] !== null && isCatastrophic(machine, pattern))
    throw recipe.error(
      "this puncturing makes the code catastrophic: a few errors could spoil all that follows. Choose another.",
    );
  return new ConvolutionalCode(
    recipe.text,
    { machine, pattern, end, about: { ...about, ...sending.about } },
    bits,
    notes,
  );
}

/** Tables such as Lin and Costello's fill the last octal digit with zeros, which here are delays that nothing taps. */
function justificationNotes(polynomials: readonly number[]): string[] {
  const unused = ctz(polynomials.reduce((all, polynomial) => all | polynomial));
  if (unused === 0) return [];
  const meant = octal(polynomials.map((polynomial) => polynomial >>> unused));
  return [
    `every polynomial ends in ${unused === 1 ? "a zero bit" : `${unused} zero bits`}, which lengthens the tail for nothing. ` +
      `If they come from a table of left-justified octal, write ${meant}.`,
  ];
}

export function givenCode(recipe: Recipe): Code {
  const circuitry = givenCircuitry(recipe);
  const { row = [], feedback = 0, about, wiring } = circuitry;
  const notes = justificationNotes(readPolynomials(recipe, "polys").concat(feedback || []));
  if (wiring.memory <= MOST_MEMORY || row.length < 2 || row.length > LIMITS.outputs)
    return convolutional(recipe, circuitry, "none", notes);
  const sending = readSending(recipe, 1, row.length, "none");
  return new RegisterCode(recipe.text, row, feedback, sending, { ...about, ...sending.about }, notes);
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
    make: (recipe) => convolutional(recipe, encoderOf(recipe, [K7])),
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
    make: givenCode,
  },
  {
    listing: {
      code: "conv-random:inputs=3,memory=7,seed=1",
      summary: "random systematic code in observer form",
    },
    make: (recipe) => convolutional(recipe, randomCircuitry(recipe)),
  },
];
