import { expect, test } from "vitest";
import { loadCode } from "../../../cli/options/code.ts";
import { fitBudget } from "../../../generator/size/budget.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";
import { expectMisra, expectNoWarnings } from "../../support/clean-c.ts";
import { designOf, expectVerified, measureSize, needTarget, verdictOf } from "../../support/emitted.ts";
import { expectEstimated } from "../../support/estimates.ts";

const BURSTS = "gilbert-elliott:good=0.01,bad=0.25,good-run=60,bad-run=20";
const THREE = "markov:sigmas=0.4+0.7+1.5,losses=0+0.1+0.5,transitions=0.98+0.02+0+0.05+0.9+0.05+0+0.2+0.8";
const PIECEWISE = "piecewise-bsc:changes=100+160,flips=0.2+0.45,p=0.02";
const MARKED = "marker:code=ccsds-tc128";
const MARKED_STREAM = "marker:code=(tiny-ra:k=128,rate=1/2)";
const MARKED_PACKET = "marker:code=(packet:code=ccsds-tc128,sync=none),markers=01+10+11+00,spacing=7";
const SPARSE = "sparse-ldpc:q=3,n=203,m=165,columns=2:0.65+3:0.35";
const SPARSE_DENSE = "sparse-dense:code=ccsds-tc256,p1=0.2,algorithm=H";
const WATERMARK = "watermark:q=8,bits=9,n=41,m=20";
const few = { iterations: 7 };

test.for([
  ["avr", "ccsds-tc128:shorten=8", BURSTS, { ...few, decoder: "min-sum" }],
  ["cortex-m0", "nr-bg2-z4", THREE, { ...few, decoder: "sum-product", schedule: "flooding" }],
  ["rv32", "packet:code=ccsds-tc128", "fading:snr=3,run=30,interval=3", { ...few, earlyStop: false }],
  ["cortex-m4", MARKED, "indel:p=0.02,sub=0.01", few],
  ["cortex-m0", MARKED_PACKET, "deletion:p=0.05", { ...few, bits: 16 }],
  ["rv32", "marker:code=(rs:n=15,k=9),markers=001", "indel:ins=0.3,del=0,drift=2", {}],
  ["wasm", MARKED, "indel:p=0.02", few],
  ["wasm-simd", "ccsds-tc128", "fading:snr=3,run=30", few],
  ["wasm", "gf-ldpc:q=7,n=41,m=20", THREE, few],
  ["rv32", "gf-ldpc:q=7,n=41,m=20", THREE, few],
  ["avr", "watermark:q=4,bits=5,n=40,m=20,j=2", "indel:p=0.02,drift=4", { iterations: 2 }],
  ["cortex-m0", SPARSE, "parallel-z:a=0.005", few],
  ["avr", SPARSE_DENSE, "parallel-z:a=0.003", few],
  ["wasm", WATERMARK, "indel:p=0.02", few],
  ["cortex-m0", "lt:k=30,n=70,q=8", "qsc:p=0.05", few],
  ["rv32", "raptor:k=30,n=70,q=16", "pam:snr=22", { ...few, decoder: "joined-forms", forms: 7 }],
  ["wasm", "lt:k=20,n=50,q=4", "pam:snr=12", { ...few, decoder: "multilevel" }],
  ["cortex-m4", "lt:k=100,n=400", `${PIECEWISE},levels=40+10`, few],
  ["rv32", "raptor:k=100,n=300", BURSTS, few],
  ["cortex-m0", "ccsds-tc128", "polya:rho=0.05,delta=0.1", { iterations: 20 }],
  ["wasm", SPARSE_DENSE, "parallel-z:a=0.003", few],
])("on %s, %s over %s matches the model", ([target, code, channel, decoder], context) =>
  expectVerified(context, code, { target, channel, decoder, frames: 7 }),
);

test.for([
  ["avr", SPARSE],
  ["cortex-m0", `${MARKED_STREAM},spacing=255,markers=0110011+1011000`],
  ["avr", "sparsifier:n=203,p1=0.1,algorithm=I"],
  ["cortex-m0", "gf-ldpc:q=16,n=40,m=20"],
  ["rv32", WATERMARK],
  ["cortex-m0", SPARSE_DENSE],
  ["rv32", "sparsifier:n=100,p1=0.2,algorithm=C"],
  ["cortex-m4", "sparsifier:n=100,p1=0.2"],
])("on %s, the sender of %s matches the model", ([target, code], context) =>
  expectVerified(context, code, { target, role: "encoder", frames: 12 }),
);

test("verify sees a wrong cost in the resynchroniser", async (context) => {
  needTarget(context, { target: "cortex-m0" });
  const options = { target: "cortex-m0", role: "decoder", channel: "indel:p=0.02", decoder: few, frames: 4 };
  const { failure } = await verdictOf(MARKED, options, (_, text) =>
    text.replace(/(DEMO_MODEL_DELETION) 250/, "$1 240"),
  );
  expect(failure).toMatchObject({ kind: "mismatch", function: "demo_receive" });
});

test.for([
  [MARKED, { channel: "indel:p=0.02" }],
  ["ccsds-tc128", { channel: THREE, role: "decoder", decoder: { decoder: "min-sum" } }],
  [MARKED_STREAM, { role: "encoder" }],
  [SPARSE, { role: "encoder" }],
  ["sparsifier:n=100,p1=0.2,algorithm=H", { role: "encoder" }],
])("the C of %s is clean", async ([code, options], context) => {
  await expectNoWarnings(context, code, { target: "c99", ...options });
  await expectMisra(context, code, { target: "c99", ...options });
});

test.for([
  ["cortex-m0", MARKED, { role: "decoder", channel: "indel:p=0.01", decoder: few }],
  ["rv32", "ccsds-tc128", { role: "decoder", channel: BURSTS, decoder: few }],
  ["avr", SPARSE, { role: "encoder" }],
  ["cortex-m0", "sparsifier:n=200,p1=0.1", { role: "encoder" }],
])("on %s, the size of %s is estimated within 15%", async ([target, code, given], context) => {
  await expectEstimated(context, code, { target, ...given });
});

test.for(["marker:code=D", MARKED_STREAM])(
  "markers add at most 100 bytes to a Cortex-M0 encoder: %s",
  async (code, context) => {
    const options = { target: "cortex-m0", role: "encoder", optimize: "size", quick: true };
    needTarget(context, options);
    const [marked, bare] = [
      await measureSize(code, options),
      await measureSize(resolveCode(code).packing.inside.name, options),
    ];
    expect(marked.flash - bare.flash).toBeLessThanOrEqual(100);
  },
);

test.each([
  ["ccsds-tc128", "awgn:ebn0=2", /no receiver is emitted for awgn/],
  ["ccsds-tc128", `${BURSTS},estimate=genie`, /no receiver knows the true states/],
  ["ccsds-tc128", "trace:file=errors.txt", /channel fit/],
  ["lt:k=100,n=400", `${PIECEWISE},estimate=genie`, /no receiver knows the true flip/],
])("a C receiver for %s over %s is refused", (code, channel, cause) => {
  expect(() => designOf(code, { target: "c99", channel })).toThrow(cause);
});

test("an AVR gets no tables past the reach of its reads from flash", () => {
  const long = "sparse-ldpc:q=3,matrix=(staircase:n=11000,m=10000)";
  expect(() => designOf(long, { target: "avr", role: "encoder" })).toThrow(
    /avr reads at most 65024 from flash/,
  );
});

test("on avr, a sender with over 4 kB of stack matches the model", (context) =>
  expectVerified(context, "gf-ldpc:q=3,n=4200,m=300,j=2", { target: "avr", role: "encoder", frames: 1 }));

test("a receiver far past its budget is refused with no build, and a lower drift is advised", async () => {
  const options = { name: "demo", target: "cortex-m0", role: "decoder", channel: "indel:p=0.02", ram: 8000 };
  await expect(fitBudget(loadCode("marker:code=ccsds-tc512"), options)).rejects.toThrow(
    /is an estimate.*Try a lower drift/,
  );
});
