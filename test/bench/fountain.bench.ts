import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InactivationSolver } from "../../src/codes/fountain/erasure/solver.ts";
import { createFountain } from "../../src/index.ts";
import { fountainCodeOf } from "../../src/library/fountain.ts";
import { Random } from "../../src/math/random.ts";
import { measureSize } from "../support/emitted.ts";
import { loadRaptorq } from "../support/raptorq.ts";
import { usageOf } from "../support/usage.ts";

const [SYMBOLS, SYMBOL_BYTES] = [1000, 1024];
const RAPTOR = `raptor:k=${SYMBOLS},symbol-size=${SYMBOL_BYTES}`;
const TRIALS = 3000;
const TIMED_RUNS = 100;

/** Whether symbols determine a block depends on their indexes alone. Half of them are lost. */
function failures(report) {
  const { block } = fountainCodeOf(RAPTOR);
  const spares = Array.from({ length: TRIALS }, (_, trial) => {
    const random = new Random(1, 0, trial);
    let index = -1;
    const next = () => {
      do index++;
      while (random.below(2) === 0);
      return block.neighbours(index);
    };
    const solver = new InactivationSolver(block.shape.columns, [
      ...block.checks(),
      ...Array.from({ length: SYMBOLS }, next),
    ]);
    let spare = 0;
    for (; solver.deficit > 0; spare++) solver.add(next());
    return spare;
  });
  for (const spare of [0, 4, 8, 12, 20]) {
    report({
      what: `Raptor, ${SYMBOLS} symbols: failures with ${spare} spare`,
      value: (100 * spares.filter((needed) => needed > spare).length) / TRIALS,
      unit: `% of ${TRIALS}`,
      atMost: spare === 12 ? 1 : undefined,
    });
  }
}

/** From the first packet to the whole message, with a tenth lost. The two take turns, and each keeps its median. */
async function speed(report, name, atLeast) {
  const code = `${name}:k=${SYMBOLS},symbol-size=${SYMBOL_BYTES}`;
  const { Encoder, Decoder } = await loadRaptorq();
  const message = new Random(1).bits(8 * SYMBOLS * SYMBOL_BYTES);
  const symbolAt = createFountain(code).sender(message);
  const theirs = Encoder.with_defaults(message, SYMBOL_BYTES).encode(SYMBOLS / 4);
  const ours = theirs.map((_, index) => symbolAt(index));
  const decoders = {
    ours(indexes) {
      const receiver = createFountain(code).erasureReceiver();
      indexes.some((index) => receiver.add(index, ours[index]) === 0);
      return receiver.message();
    },
    raptorq(indexes) {
      const decoder = Decoder.with_defaults(BigInt(message.length), SYMBOL_BYTES);
      const decoded = indexes.reduce((whole, index) => whole ?? decoder.decode(theirs[index]), undefined);
      decoder.free();
      return decoded;
    },
  };
  const rates = { ours: [], raptorq: [] };
  for (let run = 0; run < TIMED_RUNS; run++) {
    const random = new Random(2, 0, run);
    const indexes = [...theirs.keys()].filter(() => random.below(10) > 0);
    for (const [side, decode] of Object.entries(decoders)) {
      const start = performance.now();
      const decoded = decode(indexes);
      rates[side].push(message.length / 1e3 / (performance.now() - start));
      if (!Buffer.from(decoded).equals(message)) throw new Error(`${side} gave a wrong message`);
    }
  }
  const first = `${rates.ours[0].toFixed(0)} and ${rates.raptorq[0].toFixed(0)} in the first run`;
  const [own, peer] = Object.values(rates).map((all) => all.sort((a, b) => a - b)[TIMED_RUNS / 2]);
  const note = `${own.toFixed(0)} and ${peer.toFixed(0)} MB/s; ${first}`;
  report({
    what: `${name}, 1,000 symbols of 1 kB: decoding, against npm raptorq`,
    value: own / peer,
    timed: true,
    unit: "times",
    atLeast,
    note,
  });
}

function largeFile(report) {
  const cwd = mkdtempSync(join(tmpdir(), "parityforge-bench-"));
  try {
    const [small, large] = [25, 100].map((megabytes) => {
      const file = new Random(megabytes).bits(8e6 * megabytes);
      writeFileSync(join(cwd, "file"), file);
      const stream = openSync(join(cwd, "stream"), "w");
      const send = usageOf(["fountain", "send", "file"], cwd, { stdio: ["ignore", stream, "pipe"] });
      closeSync(stream);
      const receive = usageOf(["fountain", "receive", "stream", "-o", "copy"], cwd);
      if (!readFileSync(join(cwd, "copy")).equals(file)) throw new Error("the file came back wrong");
      return { send, receive };
    });
    for (const end of ["send", "receive"]) {
      const { megabytes, seconds } = large[end];
      report({ what: `a 100 MB file: memory to ${end}`, value: megabytes, unit: "MB", atMost: 500 });
      const note = `${seconds.toFixed(1)} CPU s; linear is 4`;
      report({
        what: `a 100 MB file: time to ${end}, against 25 MB`,
        value: seconds / small[end].seconds,
        timed: true,
        unit: "times",
        atMost: 5,
        note,
      });
    }
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

async function devices(report) {
  const options = { target: "cortex-m0", optimize: "size" };
  for (const version of [1, 2]) {
    const code = `lorawan-ts004-v${version}:fragments=200,size=50,missing=40`;
    const { flash, ram, instructions } = await measureSize(code, { ...options, role: "decoder" });
    const what = `TS004 v${version} decoder, Cortex-M0`;
    report({ what: `${what}: flash`, value: flash, unit: "bytes", atMost: 2328 });
    report({ what: `${what}: RAM`, value: ram, unit: "bytes", atMost: 872 });
    report({
      what: `${what}: with a tenth lost`,
      value: instructions,
      unit: "instructions",
      atMost: 1_320_000,
    });
  }
  for (const code of ["lt:k=200,symbol-size=50", "lt:k=1000,symbol-size=64", "lt:k=100", "lt:k=1000"]) {
    const { flash, encoder } = await measureSize(code, { ...options, role: "encoder", allFunctions: true });
    const symbol = encoder.others.find((other) => other.function === "symbol");
    report({ what: `${code} on Cortex-M0: symbol()`, value: symbol.flash, unit: "bytes", atMost: 300 });
    report({ what: `${code} on Cortex-M0: encode()`, value: flash, unit: "bytes", atMost: 300 });
  }
}

export default async function (report) {
  failures(report);
  await speed(report, "raptor", 1);
  await speed(report, "raptorq", 1.5);
  largeFile(report);
  await devices(report);
}
