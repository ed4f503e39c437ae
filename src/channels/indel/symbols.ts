import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import type { Receiver, Reception } from "../channel.ts";
import { patternOf } from "../symbols/map.kernel.ts";
import type { MappedDecoder } from "../symbols/receiver.ts";
import { driftModel, driftWork, type Indels, loadReception } from "./detector.ts";
import { DriftGrid, doubtfulChance, logOverlap, normalised } from "./reference.ts";
import { resynchroniseSymbols } from "./symbols.kernel.ts";

type Weigh = (reception: Reception, costs: Int32Array) => void;

function fixedWeigher(indels: Indels, { map, settings, foreknown }: MappedDecoder): Weigh {
  const model = driftModel(indels, settings);
  const work = driftWork(model);
  return (reception, costs) => {
    loadReception(work, reception);
    resynchroniseSymbols(model, work, map, foreknown, costs);
  };
}

function referenceWeigher(indels: Indels, { map, settings, foreknown }: MappedDecoder): Weigh {
  const ones = Float64Array.from(foreknown, (llr) => doubtfulChance(llr / settings.llrScale));
  return (reception, costs) => {
    const grid = new DriftGrid(indels, reception);
    const forward = grid.forward(ones);
    let later = grid.end();
    for (let first = indels.bits - map.bits; first >= 0; first -= map.bits) {
      const symbol = first / map.bits;
      const through = (oneAt: (place: number) => number): Float64Array => {
        let chances = later;
        for (let place = 0; place < map.bits; place++)
          chances = grid.back(first + map.bits - 1 - place, chances, oneAt(place));
        return chances;
      };
      for (let value = 0; value < map.order; value++) {
        const chances = through((place) => (patternOf(map, symbol, value) >> place) & 1);
        costs[symbol * map.order + value] =
          -(2 ** LOG_SHIFT) * logOverlap(forward[first] as Float64Array, chances);
      }
      later = normalised(through((place) => ones[first + map.bits - 1 - place] as number));
    }
  };
}

/** Resynchronises once, and gives the decoder a belief about each whole symbol. */
export function symbolResynchroniser(indels: Indels, decoder: MappedDecoder): Receiver {
  const weigh = (decoder.decodeFloat ? referenceWeigher : fixedWeigher)(indels, decoder);
  const costs = new Int32Array(decoder.map.order * decoder.map.turns.length);
  return (reception, message) => {
    weigh(reception, costs);
    return decoder.decodeSymbols(costs, message);
  };
}
