// The ways in which two ends that name the same code still differ.

import { AlgebraicCode } from "../codes/block/algebraic/code.ts";
import { ConvolutionalCode } from "../codes/trellis/convolutional/code.ts";
import type { Code } from "../core/code.ts";
import { Recipe } from "../core/recipe.ts";
import { unlessRefused } from "../input/errors.ts";
import { GaloisField } from "../math/algebra/field.ts";
import { upTo } from "../math/numeric/arrays.ts";

/** A CODE like the one given. It may well be refused. */
export interface Variant {
  readonly code: string;
  /** What differs, to follow "with". */
  readonly causes: readonly string[];
}

/** `usual` is a few dozen variants, and `rare` all the rest, the likeliest first. `sync` is those that change a sync word. */
export type Reach = "usual" | "rare" | "sync";

type Keys = Readonly<Record<string, string | number>>;

type Switch = readonly [key: string, values: readonly string[], cause: string];

/** Keys of packets and links, with the values of either. */
const SWITCHES: readonly Switch[] = [
  ["randomiser", ["none", "ccsds", "ccsds-tc", "short", "long"], "another randomiser"],
  ["basis", ["dual", "conventional"], "the other basis"],
  ["interleave", ["no", "yes"], "the other interleaving"],
];
const SYNC_SWITCHES: readonly Switch[] = [
  ["swap", ["no", "yes"], "the polynomials in the other order"],
  ["invert", ["no", "yes"], "other outputs inverted"],
  ["nrzm", ["no", "yes"], "the other line code"],
];
const NESTING_KEYS = ["code", "outer", "inner"];
/** CCSDS, and the fields of NAND controllers and of DVB-S2 that are not the first of their degree. */
const KNOWN_POLYNOMIALS = [0x11d, 0x187, 0x12d, 0x201b, 0x402b, 0x4443, 0x1002d, 0x1100b];
const CCSDS_STEP = 11;

export function withKeys(text: string, keys: Keys): string {
  return Object.entries(keys).reduce((changed, [key, value]) => {
    const rest = new Recipe(changed).without(key);
    const joint = new Recipe(rest).name === rest ? ":" : ",";
    return `${rest}${joint}${key}=${/[,:]/.test(`${value}`) ? `(${value})` : value}`;
  }, text);
}

function mirrored(polynomial: number, degree: number): number {
  return upTo(degree + 1).reduce((turned, bit) => 2 * turned + ((polynomial >> bit) & 1), 0);
}

function* fieldPolynomials(bits: number, reach: Reach): Generator<number> {
  const order = 2 ** bits;
  const known = KNOWN_POLYNOMIALS.filter((polynomial) => polynomial >> bits === 1);
  yield* known;
  let left = reach === "usual" ? (bits <= 8 ? 16 : 2) : Infinity;
  for (let polynomial = order + 1; polynomial < 2 * order && left > 0; polynomial += 2) {
    if (known.includes(polynomial) || !unlessRefused(() => new GaloisField(order, polynomial))) continue;
    left--;
    yield polynomial;
  }
}

function* reedSolomonVariants(text: string, { shape }: AlgebraicCode, reach: Reach): Generator<Variant> {
  const { field, n, k, roots, depth, punctured, inverted, anyLength, toSent } = shape;
  const period = field.order - 1;
  const shared = {
    ...(depth > 1 && { depth }),
    ...(punctured && { puncture: punctured }),
    ...(inverted && { erased: "ff" }),
    ...(anyLength && { length: "any" }),
  };
  const isCcsds = new Recipe(text).name === "ccsds-rs";
  const plain = isCcsds ? withKeys("rs", { n, k, ...shared }) : text;
  function* variant(polynomial: number, first: number, step: number): Generator<Variant> {
    const changes = [
      [polynomial !== field.polynomial, { poly: `0x${polynomial.toString(16)}` }, "another field polynomial"],
      [first !== shape.first, { first }, "another first root"],
      [step !== shape.step, { step }, "another step between roots"],
    ] as const;
    const causes = changes.filter(([differs]) => differs).map(([, , cause]) => cause);
    const keys = changes.filter(([differs]) => differs || isCcsds).map(([, key]) => key);
    if (causes.length === 0) return;
    yield {
      code: withKeys(plain, Object.assign({}, ...keys)),
      causes: toSent === undefined ? causes : [...causes, "basis=conventional"],
    };
  }
  /** Roots that lie symmetrically, as in CCSDS, give a generator that reads the same both ways. */
  const centred = (((field.order - roots) >> 1) + period) % period;
  const firsts = [...new Set([shape.first, 0, 1, centred])];
  if (reach === "usual") {
    const ccsds = { ...(n < 255 && { shorten: 255 - n }), ...(roots !== 32 && { e: roots / 2 }), ...shared };
    for (const basis of ["dual", "conventional"]) {
      const code = withKeys(isCcsds ? text : withKeys("ccsds-rs", ccsds), { basis });
      yield { code, causes: [isCcsds ? `the ${basis} basis` : `the CCSDS code in its ${basis} basis`] };
    }
    for (const polynomial of new Set([field.polynomial, ...fieldPolynomials(field.bits, reach)]))
      for (const first of firsts) yield* variant(polynomial, first, 1);
    for (const first of firsts) yield* variant(field.polynomial, first, CCSDS_STEP);
    if (field.bits === 8) yield* variant(0x187, centred, CCSDS_STEP);
    return;
  }
  const many = upTo(Math.min(period, 256));
  for (const first of many) yield* variant(field.polynomial, first, shape.step);
  for (const step of many.slice(1))
    for (const first of firsts) yield* variant(field.polynomial, first, step === 1 ? period - 1 : step);
  for (const polynomial of fieldPolynomials(field.bits, reach))
    for (const first of field.bits <= 8 ? many : firsts) yield* variant(polynomial, first, 1);
}

function* bchVariants(text: string, { shape }: AlgebraicCode, reach: Reach): Generator<Variant> {
  if (reach === "usual") {
    yield {
      code: withKeys(text, { erased: shape.inverted ? "00" : "ff" }),
      causes: ["the other convention for erased flash"],
    };
    yield {
      code: withKeys(text, { poly: `0x${mirrored(shape.field.polynomial, shape.field.bits).toString(16)}` }),
      causes: ["the field polynomial reversed (frames that are sent backwards look the same)"],
    };
  }
  for (const polynomial of fieldPolynomials(shape.field.bits, reach))
    yield {
      code: withKeys(text, { poly: `0x${polynomial.toString(16)}` }),
      causes: ["another field polynomial"],
    };
}

function orders<T>(items: readonly T[]): T[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, at) =>
    orders(items.filter((_, other) => other !== at)).map((rest) => [item, ...rest]),
  );
}

function* convolutionalVariants(text: string, code: ConvolutionalCode): Generator<Variant> {
  const { about, machine } = code.shape;
  const recipe = new Recipe(text);
  const given = `${about["polynomials"]}`.split("+");
  const inverted = `${about["inverted"]}`.replaceAll(",", "+") || "none";
  const places = upTo(Math.min(4, machine.outputs));
  const inversions = upTo(2 ** places.length).map(
    (mask) => places.flatMap((place) => ((mask >> place) & 1 ? [place + 1] : [])).join("+") || "none",
  );
  const wirings: Variant[] = [
    { code: text, causes: [] },
    {
      code: withKeys(text, { swap: about["swap"] ? "no" : "yes" }),
      causes: ["the polynomials in the other order"],
    },
  ];
  if (about["form"] === "feed-forward" && machine.inputs === 1 && given.length <= 4) {
    const reversed = given.map((octal) => mirrored(Number.parseInt(octal, 8), machine.memory).toString(8));
    const general = withKeys(`conv${text.slice(recipe.name.length)}`, { invert: inverted });
    const rewired = (polynomials: readonly string[], cause: string): Variant => ({
      code: withKeys(inverted === "none" ? new Recipe(general).without("invert") : general, {
        polys: polynomials.join("+"),
      }),
      causes: [cause],
    });
    wirings.push(
      ...orders(given).map((order) => rewired(order, "the polynomials in another order")),
      ...orders(reversed).map((order) => rewired(order, "the taps of each polynomial reversed")),
    );
  }
  for (const invert of new Set([inverted, ...inversions])) {
    for (const wiring of wirings) {
      yield invert === inverted
        ? wiring
        : { code: withKeys(wiring.code, { invert }), causes: [...wiring.causes, "other outputs inverted"] };
    }
  }
}

/** Variants of a CODE, and of the codes nested in it. `resolve` gives undefined for a CODE that is refused. */
export function* variantsOf(
  text: string,
  resolve: (text: string) => Code | undefined,
  reach: Reach,
): Generator<Variant> {
  const code = resolve(text);
  const recipe = new Recipe(text);
  const switches = { usual: [...SWITCHES, ...SYNC_SWITCHES], sync: SYNC_SWITCHES, rare: [] }[reach];
  if (code?.family === "packet" || code?.family === "link") {
    for (const [key, values, cause] of switches)
      for (const value of values) yield { code: withKeys(text, { [key]: value }), causes: [cause] };
  }
  if (reach === "sync") return;
  if (code instanceof AlgebraicCode)
    return yield* (code.symbolBits > 1 ? reedSolomonVariants : bchVariants)(text, code, reach);
  if (code instanceof ConvolutionalCode)
    return yield* reach === "usual" ? convolutionalVariants(text, code) : [];
  for (const key of NESTING_KEYS.filter((name) => recipe.has(name))) {
    for (const inner of variantsOf(recipe.string(key), resolve, reach))
      yield { code: withKeys(text, { [key]: inner.code }), causes: inner.causes };
  }
}

/** A bare code under each randomiser, with nothing else of a packet. */
export function randomisedVariants({ code, causes }: Variant): Variant[] {
  return ["ccsds", "ccsds-tc"].map((randomiser) => ({
    code: withKeys("packet", { code, randomiser, sync: "none", crc: 0, interleave: "no" }),
    causes: [...causes, "a randomiser"],
  }));
}
