// A search for codes that shares nothing with `design`'s: every parameter and every decoder.
import { fitAsAsked } from "../../generator/size/budget.ts";
import { InputError, UnmetError, unlessRefused } from "../../src/input/errors.ts";
import { captureCode } from "../../src/registry/code-source.ts";
import { DECODERS } from "../../src/registry/decoders.ts";
import { simulatePoint } from "../../src/simulation/simulate.ts";

const range = (first, last) => Array.from({ length: Math.max(0, last - first + 1) }, (_, at) => first + at);

function* recipes(k, most) {
  for (const m of range(3, 8)) {
    for (const n of range(k + 1, most)) yield `bch:n=${n},k=${k},m=${m}`;
    for (const depth of range(1, 4).filter((words) => k % (words * m) === 0)) {
      const symbols = k / depth / m;
      for (const n of range(symbols + 2, most / depth / m))
        yield `rs:n=${n},k=${symbols},m=${m},depth=${depth}`;
    }
  }
  for (const block of range(1, k).filter((bits) => k % bits === 0)) {
    const blocks = `blocks=${k / block}`;
    for (const m of range(2, 8))
      yield* ["", "extended-"].map((kind) => `${kind}hamming:m=${m},k=${block},${blocks}`);
    // A search through more words takes a chip over a million instructions for each bit.
    for (const t of block <= 12 ? range(2, 3) : [])
      for (const n of range(block + 8, block + 15))
        yield `linear:code=(bch:n=${n},k=${block},t=${t}),${blocks}`;
  }
  for (const n of range(2, most / k)) yield `repetition:n=${n},blocks=${k}`;
  for (const polys of ["7+5", "17+15", "35+23", "75+53", "171+133", "7+7+5", "17+15+13"])
    for (const end of ["terminated", "tail-biting"])
      for (const puncture of ["", ",rate=2/3", ",rate=3/4"])
        yield `conv:polys=${polys},bits=${k},end=${end}${puncture}`;
  for (const j of range(2, 4)) yield `staircase:k=${k},m=${most - k},j=${j},girth=4`;
}

async function fits(sourced, options) {
  try {
    return (await fitAsAsked(sourced, options)).fit !== undefined;
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError) return false;
    throw error;
  }
}

/** Every code and decoder that fits, and loses under half of `fer` where `design`'s winner loses that. */
export async function plainlyStronger({ messageBits, rate, channel, fer, target, role, flash, ram }, at) {
  const most = Math.floor(messageBits / rate);
  const names = new Set(
    DECODERS.filter(({ modelOnly, suits }) => !modelOnly && suits !== "servers").map(({ name }) => name),
  );
  const found = { tried: 0, stronger: [] };
  for (const text of recipes(messageBits, most)) {
    const sourced = unlessRefused(() => captureCode(text, () => undefined));
    if (sourced?.code.messageBits !== messageBits || sourced.code.sentBits > most) continue;
    for (const name of names) {
      const decoder = { decoder: name };
      const model = unlessRefused(() => sourced.code.createDecoder(decoder));
      if (model === undefined || model.decodeFloat !== undefined) continue;
      found.tried++;
      const { frameErrors } = simulatePoint(sourced.code, {
        channel,
        at,
        decoder,
        errors: 20,
        frames: 40 / fer,
      });
      if (frameErrors < 20 && (await fits(sourced, { name: "demo", target, role, flash, ram, decoder })))
        found.stronger.push(`${text} ${name}`);
    }
  }
  return found;
}
