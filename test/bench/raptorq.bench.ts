import { offerSymbol } from "../../src/codes/fountain/erasure/reception.kernel.ts";
import { createReception, receive } from "../../src/codes/fountain/erasure/reception.ts";
import { raptorqGraph, raptorqShape } from "../../src/codes/fountain/raptorq/shape.ts";
import { Random } from "../../src/math/random.ts";
import { measureSize } from "../support/emitted.ts";

const SYMBOLS = 1000;
const TRIALS = 20_000;

/** Whether symbols determine a block depends on their indexes alone. A tenth, a half or nine tenths are lost. */
function failures(report) {
  const reception = createReception(raptorqGraph(raptorqShape(SYMBOLS)), {
    symbols: 1100,
    edges: 20_000,
    inactive: 256,
  });
  const spares = Array.from({ length: TRIALS }, (_, trial) => {
    const random = new Random(1, 0, trial);
    let index = -1;
    const next = () => {
      do index++;
      while (random.below(10) < [1, 5, 9][trial % 3]);
      return index;
    };
    receive(reception, Array.from({ length: SYMBOLS }, next));
    let spare = 0;
    for (; reception.needed > 0; spare++) offerSymbol(reception, next());
    return spare;
  });
  for (const [spare, atMost] of [TRIALS / 100, undefined, TRIALS / 5000].entries()) {
    const value = spares.filter((needed) => needed > spare).length;
    report({
      what: `RaptorQ, ${SYMBOLS} symbols: failures with ${spare} spare`,
      value,
      unit: `of ${TRIALS}`,
      atMost,
    });
  }
}

async function devices(report) {
  const options = { target: "cortex-m4", role: "decoder", decoderPlan: "peel-64" };
  for (const scheme of ["raptorq:", "raptor:", "lt:", "lt:systematic=yes,"]) {
    const sizes = [];
    for (const k of [100, 1000]) {
      const code = `${scheme}k=${k},symbol-size=64`;
      const { flash, ram, instructions } = await measureSize(code, options);
      report({
        what: `${code} on Cortex-M4: RAM to decode`,
        value: ram,
        unit: "bytes",
        note: `${flash} of flash, ${instructions} instructions`,
      });
      sizes.push(instructions);
    }
    report({
      what: `${scheme} instructions for 10 times the symbols`,
      value: sizes[1] / sizes[0],
      unit: "times",
      atMost: 20,
    });
  }
}

export default async function (report) {
  failures(report);
  await devices(report);
}
