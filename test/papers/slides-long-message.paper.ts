// The lecture slides after MacKay: 10,000 message bits in 20,000, of which 7.5% flip. They do not give the
// matrix, so this is a (3,6) code, whose length must be a multiple of 6.
import { loadCode } from "../../cli/options/code.ts";
import { shannonLimit } from "../../src/channels/swept-parameter.ts";
import { measure } from "../support/simulation.ts";

export default async function (report) {
  const sourced = loadCode("gallager:n=19998,j=3,k=6,seed=1");
  const limit = 100 * shannonLimit("bsc", sourced.code);
  report({ what: "Shannon limit at rate 1/2", value: limit, unit: "% flips", published: 11, tolerance: 0.5 });
  const point = { channel: "flips:count=1500", frames: 100 };
  const float = await measure(sourced, {
    ...point,
    decoder: { decoder: "float", schedule: "flooding", iterations: 50 },
  });
  report({
    what: "float: bit error rate in 100 frames",
    value: float.ber,
    atMost: 3.3e-5,
    note: "the published bound",
  });
  report({
    what: "float: mean iterations",
    value: float.meanIterations,
    published: 13,
    held: [17.6, 0.1],
    note: "they show one frame",
  });
  for (const decoder of ["sum-product", "min-sum"]) {
    const { ber, meanIterations } = await measure(sourced, { ...point, decoder: { decoder } });
    const note = `${meanIterations?.toFixed(1)} layered iterations`;
    report({
      what: `fixed-point ${decoder}: bit error rate in 100 frames`,
      value: ber,
      atMost: 3.3e-5,
      note,
    });
  }
}
