import { askSensor } from "../../src/compression/distributed/requests.ts";
import { createSourceCodec } from "../../src/index.ts";
import { upTo } from "../../src/math/numeric/arrays.ts";
import { binaryEntropy } from "../../src/math/numeric/probability.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { simulatePoint } from "../../src/simulation/simulate.ts";
import { measureSize } from "../support/emitted.ts";
import { nearReading } from "../support/sensors.ts";

const SIZED = ["ccsds-tc512", "wimax-576-1/2", "wifi-648-1/2", "wifi-1944-5/6", "wifi-1944-1/2"];

/** Their tables are too long for 400 bytes, so each is held to what it takes. */
const LARGER = { "ccsds-tm2048": 405, "wimax-2304-1/2": 424, ft8: 944 };

async function sizes(report) {
  for (const code of [
    ...[...SIZED, ...Object.keys(LARGER)].map((name) => `syndrome:code=${name}`),
    "doped-lt:n=396",
  ]) {
    const [m0, rv32, avr] = await Promise.all(
      ["cortex-m0", "rv32", "avr"].map((target) =>
        measureSize(code, { target, role: "encoder", optimize: "size" }),
      ),
    );
    report({
      what: `${code}: flash on Cortex-M0`,
      value: m0.flash,
      unit: "bytes",
      atMost: code.startsWith("syndrome") ? (LARGER[code.split("=")[1]] ?? 400) : undefined,
      note: `tables ${m0.tables}, RAM ${m0.ram}, ${m0.instructions} instructions; RV32 ${rv32.flash}, AVR ${avr.flash}`,
    });
  }
}

function region(report) {
  for (const share of [0, 0.25, 0.5, 1]) {
    const code = resolveCode(`syndrome:code=wifi-1944-1/2,share=${share}`);
    const { rate, otherRate } = simulatePoint(code, { channel: "bsc:p=0.08", frames: 20 });
    report({
      what: `wifi-1944-1/2, share ${share}: both rates, CRCs included`,
      value: rate + otherRate,
      note: `${rate.toFixed(3)} + ${otherRate.toFixed(3)}; H(X,Y) = ${(1 + binaryEntropy(0.08)).toFixed(3)}`,
    });
  }
}

function history(report) {
  const chances = [0, 0, 0, 0.005, 0.01, 0.03, 0.1, 0.3];
  const entropy = 8 * chances.reduce((sum, chance) => sum + binaryEntropy(chance), 0);
  for (const word of [1, 8]) {
    const { encode, createServer } = createSourceCodec(`syndrome:code=ccsds-tc512,word=${word}`);
    const [server, random] = [createServer(), new Random(1)];
    let [last, bytes, requests] = [random.bits(512), 0, 0];
    for (const _ of upTo(100)) {
      const reading = nearReading(last, 512, random, (bit) => chances[bit % 8]);
      const first = server.firstRequest();
      const answer = askSensor(server, last, encode(reading));
      [last, bytes, requests] = [answer.reading, bytes + answer.bytes, requests + 1 + answer.bytes - first];
    }
    report({
      what: `64 bytes after the reading before, word=${word}: sent`,
      value: bytes / 100,
      unit: "bytes",
      note: `in ${requests / 100} requests; the entropy is ${entropy.toFixed(1)} bytes, and the CRC 4`,
    });
  }
}

export default async function (report) {
  await sizes(report);
  region(report);
  history(report);
}
