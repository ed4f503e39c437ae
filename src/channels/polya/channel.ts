import jStat from "jstat";
import type { Decoder } from "../../core/code.ts";
import { isAdmmDecoder, MOST_LEAD } from "../../decoders/admm/decoder.ts";
import { isLpDecoder } from "../../decoders/lp/decoder.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import { flipLlr, hardDetector, modulate } from "../binary.ts";
import { flipOfCapacity } from "../capacity.ts";
import type { ChannelType, Detector } from "../channel.ts";
import { canIterate } from "../channel.ts";
import { SIGNS } from "../plan.ts";
import { joinDetector } from "../receiver.ts";
import { URN_INTERVAL, type Urn, urnDetector, urnModel } from "./detector.ts";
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
    const lead = (1 - 2 * rho) / delta;
    const wholeLead = clamp(Math.floor(lead), -MOST_LEAD, MOST_LEAD);
    const lacksLead = (decoder: Decoder): boolean =>
      rule === "mmdd" && isAdmmDecoder(decoder) && decoder.sides === undefined;
    const nearest = ({ settings }: Decoder): Detector =>
      hardDetector(Math.max(0.1, Math.abs(flipLlr(rho))), settings);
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
        estimate === "none"
          ? hardDetector(flipLlr(rho), format)
          : urnDetector(urnModel(urn, worst, format, sentBits)),
      decoderOptions: (decoder) => (lacksLead(decoder) ? { lead: wholeLead } : {}),
      plan(decoder) {
        const { settings } = decoder;
        if (canIterate(decoder) && estimate !== "none")
          return {
            kind: "urn",
            samples: SIGNS,
            interval: URN_INTERVAL,
            model: urnModel(urn, worst, settings, sentBits),
          };
        const llrs = new Int8Array(3);
        const detector = canIterate(decoder) ? hardDetector(flipLlr(rho), settings) : nearest(decoder);
        detector.detect({ samples: Float32Array.of(-1, 0, 1) }, llrs);
        return { kind: "table", samples: SIGNS, interval: 0, llrs };
      },
      joinDecoder(decoder) {
        if (isLpDecoder(decoder) && rule === "mmdd") return nearestOrFarthest(decoder, lead);
        if (canIterate(decoder)) return undefined;
        const ruled = isAdmmDecoder(decoder) && lacksLead(decoder) ? decoder.withLead(wholeLead) : decoder;
        return joinDetector(nearest(decoder), ruled, sentBits);
      },
    };
  },
};
