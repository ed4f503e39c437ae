// What a decoder costs on frames of the caller's choosing, where `size` would choose its own.
import { probesOf } from "../../generator/choose/probes.ts";
import { codecFiles } from "../../generator/folder/files.ts";
import { int16Bytes, joinBytes } from "../../generator/plan/probes/bytes.ts";
import { programOf } from "../../generator/verify/program.ts";
import { bitsToLlrs, byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { packBits, unpackBits } from "../../src/math/algebra/bits.ts";
import { quantiseLlrs } from "../../src/math/fixed/quantise.ts";
import { Random } from "../../src/math/random.ts";
import { designOf } from "./emitted.ts";

/** A channel for `measureOnFrames`: from a codeword to natural-log LLRs. */
export const awgn = (ebn0) => (codeword, code, random) => {
  const snr = (2 * 10 ** (ebn0 / 10) * code.messageBits) / code.sentBits;
  const received = (bit) => 2 * snr * (1 - 2 * bit + random.gaussian() / Math.sqrt(snr));
  return Array.from(unpackBits(codeword, code.sentBits), received);
};

/** Another, which changes so many of its bytes. */
export const wrongBytes = (count) => (codeword, code, random) => {
  const hit = new Set(random.shuffle([...codeword.keys()]).slice(0, count));
  const damaged = codeword.map((byte, at) => (hit.has(at) ? byte ^ (1 + random.below(255)) : byte));
  return Array.from(unpackBits(damaged, code.sentBits), (bit) => 1 - 2 * bit);
};

/** Flash, RAM and mean instructions of `decode`, or with `hard` of `decode_hard`. It throws unless the model agrees. */
export async function measureOnFrames(text, { channel, frames, hard = false, ...options }) {
  const chosen = designOf(text, { role: "decoder", ...options });
  const { code, parts, target } = chosen;
  const [{ model }] = parts;
  const probe = probesOf(chosen).find(({ name }) => name === (hard ? "decode_hard" : "decode"));
  const [encoder, random] = [code.createEncoder(), new Random(1)];
  let iterations = 0;
  const jobs = Array.from({ length: frames }, () => {
    const [message, codeword] = [random.bits(code.messageBits), new Uint8Array(byteLength(code.sentBits))];
    encoder.encode(message, codeword);
    const llrs = channel(codeword, code, random);
    const llr = quantiseLlrs(llrs, model.settings.llrScale, model.settings.llrMax);
    const signs = packBits(llrs.map((value) => Number(value < 0)));
    if (hard) bitsToLlrs(signs, model.hardLlr, llr);
    const status = model.decode(llr, message);
    iterations += status < 0 ? (model.settings.iterations ?? 1) : status;
    const expected = joinBytes(message, int16Bytes([status]));
    return {
      probe,
      skew: 0,
      frame: { label: "frame", input: hard ? signs : joinBytes(llr), expected, fields: [] },
    };
  });
  const program = programOf(chosen, await codecFiles(chosen), [probe]);
  const { footprints, run } = await target.toolchain(options).measure(program, [probe.entries], jobs);
  if (jobs.some(({ frame }, at) => `${run.outcomes[at]?.output}` !== `${frame.expected}`))
    throw new Error(`${text}: the build differs from the model`);
  const costs = run.outcomes.map(({ cost }) => cost);
  return {
    iterations: iterations / frames,
    flash: footprints[0].flash,
    ram: run.outcomes[0].workspaceBytes + Math.max(...costs.map(({ stack }) => stack)),
    instructions: Math.round(costs.reduce((sum, { instructions }) => sum + instructions, 0) / frames),
  };
}
