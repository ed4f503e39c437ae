import jStat from "jstat";
import { isLpDecoder } from "../../decoders/lp/decoder.ts";
import { flipLlr, hardDetector, modulate } from "../binary.ts";
import { flipOfCapacity } from "../capacity.ts";
import type { ChannelType } from "../channel.ts";
import { canIterate } from "../channel.ts";
import { joinDetector } from "../receiver.ts";
import { type Urn, urnDetector } from "./detector.ts";
import { nearestOrFarthest } from "./farthest.ts";

/** Cohen 2008, section 5.4. */
const FRAMES_AN_URN = 100;

/** The ε at which the ε-capacity is `rate` (eq. 2.4): the chance of an urn whose own capacity is less. */
function outage({ red, black }: Urn, rate: number): number {
  const edge = flipOfCapacity(rate);
  return Math.max(0, jStat.ibeta(1 - edge, red, black) - jStat.ibeta(edge, red, black));
}

/** Cohen 2008, section 2.2.5, after Alajaji and Fuja (1994). */
export const POLYA: ChannelType = {
  name: "polya",
  example: "polya:rho=0.02,delta=2",
  summary:
    "flips that breed flips, from an urn with a share rho of red balls; each draw adds delta of its colour",
  parameter: () => ({ key: "rho", label: "bit error rate ρ", noisy: 0.5, clean: 1e-7, logarithmic: true }),
  create(recipe, { messageBits, sentBits }) {
    const rho = recipe.number("rho", { min: 1e-12, max: 1 - 1e-12 });
    const delta = recipe.number("delta", { min: 1e-6, max: 1e6 });
    const runFrames = recipe.integer("frames", { min: 1, max: 10_000 }, FRAMES_AN_URN);
    const rule = recipe.choice("rule", ["mmdd", "mdd"], "mmdd");
    const estimate = recipe.choice("estimate", ["iterative", "none"], "iterative");
    const urn = { red: rho / delta, black: (1 - rho) / delta };
    const worst = flipOfCapacity(messageBits / sentBits);
    const flipChance = (bits: number, flips: number): number => (rho + flips * delta) / (1 + bits * delta);
    return {
      runFrames,
      // Some urns carry nothing, so no rate is reliable.
      capacity: 0,
      outage: (rate) => outage(urn, rate),
      flipChance,
      open(random) {
        let [bits, flips] = [0, 0];
        return (codeword) => ({
          samples: modulate(codeword, sentBits).map((clean) => {
            if (random.uniform() >= flipChance(bits++, flips)) return clean;
            flips++;
            return -clean;
          }),
        });
      },
      createDetector: (format) =>
        estimate === "none" ? hardDetector(flipLlr(rho), format) : urnDetector(urn, worst, format, sentBits),
      joinDecoder(decoder) {
        if (isLpDecoder(decoder) && rule === "mmdd") return nearestOrFarthest(decoder, (1 - 2 * rho) / delta);
        if (canIterate(decoder)) return undefined;
        const nearest = hardDetector(Math.max(0.1, Math.abs(flipLlr(rho))), decoder.settings);
        return joinDetector(nearest, decoder, sentBits);
      },
    };
  },
};
