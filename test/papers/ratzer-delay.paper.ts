// Ratzer 2003, section 8.3.4: how long must an unterminated decoder wait? His polynomials are not printed, so these
// are new draws: of ten seeds, the one with the greatest free distance.
// As he does, we decode blocks of 180 bits cut from a stream, and count errors by distance from the end.

import { createCodec } from "../../src/index.ts";
import { getBit, xorBit } from "../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { measure } from "../support/simulation.ts";
import { cleanLlrs } from "../support/words.ts";

const BITS = 180;
const FLIPS = 0.01;
const MEMORIES = [9, 7, 5, 3];
const BLOCKS = 20_000;
/** The delays that he fits: clear of the start, and of the last bits, which keep the channel's error rate. */
const DELAYS = Array.from({ length: 121 }, (_, index) => 20 + index);

const recipeOf = (memory, seed) =>
  `conv-random:inputs=3,memory=${memory},seed=${seed},bits=${BITS},end=truncated`;

/** The first, where several tie. */
function bestDraw(memory) {
  const draws = Array.from({ length: 10 }, (_, index) => ({
    seed: index + 1,
    distance: resolveCode(recipeOf(memory, index + 1)).describe().freeDistance,
  }));
  return draws.reduce((best, draw) => (draw.distance > best.distance ? draw : best));
}

function errorsByDelay(memory, seed) {
  const codec = createCodec(recipeOf(memory, seed), { decoder: "bcjr" });
  const random = new Random(memory);
  const size = Math.round(codec.llrScale * Math.log((1 - FLIPS) / FLIPS));
  const errors = new Float64Array(BITS);
  for (let block = 0; block < BLOCKS; block++) {
    const message = random.bits(BITS);
    const word = codec.encode(message);
    for (let bit = 0; bit < codec.sentBits; bit++) xorBit(word, bit, Number(random.below(1 / FLIPS) === 0));
    const decoded = codec.decode(cleanLlrs(word, codec.sentBits, size)).message;
    for (let bit = 0; bit < BITS; bit++)
      errors[BITS - 1 - bit] += getBit(decoded, bit) ^ getBit(message, bit);
  }
  return errors;
}

/** The likeliest floor, and the delay at which a tail that falls exponentially meets it. */
function fitKnee(errors, gradients) {
  const total = DELAYS.reduce((sum, delay) => sum + errors[delay], 0);
  const fits = gradients.flatMap((gradient) =>
    DELAYS.map((knee) => {
      const shape = (delay) => Math.exp(gradient * Math.max(0, knee - delay));
      const floor = total / DELAYS.reduce((sum, delay) => sum + shape(delay), 0);
      const likelihood = DELAYS.reduce(
        (sum, delay) => sum + errors[delay] * Math.log(floor * shape(delay)),
        0,
      );
      return { gradient, knee, floor: floor / BLOCKS, likelihood };
    }),
  );
  return fits.reduce((best, fit) => (fit.likelihood > best.likelihood ? fit : best));
}

export default async function (report) {
  // The largest memory has the longest tail, and sets the gradient for the rest.
  let gradients = Array.from({ length: 100 }, (_, index) => 0.002 * (index + 1));
  let [products, squares] = [0, 0];
  for (const memory of MEMORIES) {
    const { seed, distance } = bestDraw(memory);
    const { gradient, knee, floor } = fitKnee(errorsByDelay(memory, seed), gradients);
    gradients = [gradient];
    products += memory * knee;
    squares += memory * memory;
    const note = `seed ${seed}, free distance ${distance}; the floor is ${floor.toExponential(1)} of bits`;
    report({
      what: `memory ${memory}: delay that reaches the floor`,
      value: knee,
      unit: "bits",
      published: 7 * memory,
      tolerance: 0,
      held: [{ 3: 22, 5: 33, 7: 53, 9: 63 }[memory], 1],
      note,
    });
  }
  report({
    what: "delay over memory, on a line through 0",
    value: products / squares,
    published: 7,
    tolerance: 1.5,
  });
  for (const delay of [0, 12, 24, 42, 84]) {
    const code = "conv-random:inputs=3,memory=6,seed=1,bits=3000,end=stream";
    const { ber } = await measure(code, { channel: "bsc", at: FLIPS, frames: 300, decoder: { delay } });
    report({ what: `memory 6, --delay ${delay}: bit error rate`, value: ber });
  }
}
