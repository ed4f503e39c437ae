import { COST_OF_DOUBT, type CostFormat, LAST_CORRECTION } from "../../../src/channels/costs.kernel.ts";
import { driftWork } from "../../../src/channels/indel/detector.ts";
import { DRIFT_BEAM, driftWidth, SLOPE_SHIFT, UNREACHED } from "../../../src/channels/indel/drift.kernel.ts";
import { markovWork, twoStateWork } from "../../../src/channels/markov/detector.ts";
import type { DriftModel } from "../../../src/channels/models.kernel.ts";
import type { DetectorPlan } from "../../../src/channels/plan.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import type { Piece } from "../../plan/piece.ts";
import { type Field, field, indexType, needsLongIndex } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { receiverPieces } from "./prices.ts";

/** A detector plan in both languages. Each defines one pass, from the samples and extrinsic LLRs to new LLRs. */
export interface EmittedDetector {
  readonly summary: string;
  readonly pieces: readonly Piece[];
  /** Of one pass, on a Cortex-M0. */
  readonly instructions: number;
  /** Its share of the C workspace. */
  readonly fields: readonly Field[];
  /** C: by the name that templates/receiver/KIND.c knows each by. */
  readonly tables: Readonly<Record<string, Table>>;
  readonly view: object;
  /** AssemblyScript: the calls are `pass`, and `load` where the samples are not just turned into levels. */
  readonly kernel: Pick<KernelPlan, "constants" | "calls">;
}

/** The cells of a row that the beam keeps, on a typical frame. */
const TYPICAL_CELLS = 20;

function costParts(format: CostFormat): { corrections: Table; view: object } {
  return {
    corrections: table(
      "corrections",
      "By the difference d of two costs: ln(1 + exp(-d)).",
      format.corrections,
    ),
    view: { format, lastCorrection: LAST_CORRECTION, doubt: COST_OF_DOUBT },
  };
}

function drift(model: DriftModel): EmittedDetector {
  const { corrections, view } = costParts(model.format);
  const [rows, width] = [model.bits + 1, driftWidth(model)];
  const longPlace = rows >= 10_000;
  const cell = width < 256 ? "uint8_t" : "uint16_t";
  return {
    summary: `follows inserted and deleted bits up to a drift of ${model.drift}`,
    pieces: receiverPieces({ drift: 1 }),
    instructions: rows * (500 + 260 * Math.min(width, TYPICAL_CELLS)),
    fields: [
      field("int16_t", "forward", rows * width),
      field("int16_t", "backward", 2 * width),
      field(cell, "first", rows),
      field(cell, "last", rows),
    ],
    tables: { corrections },
    view: {
      ...view,
      model,
      width,
      cell,
      index: indexType(rows * width),
      longIndex: needsLongIndex(rows * width),
      place: longPlace ? "int32_t" : "int",
      longPlace,
      unreached: UNREACHED,
      beam: DRIFT_BEAM,
      slopeShift: SLOPE_SHIFT,
    },
    kernel: {
      constants: { model: ["DriftModel", model], work: ["DriftWork", driftWork(model)] },
      calls: {
        load: "loadDrift(work, samples, count, 0, 0)",
        pass: "resynchronise(model, work, extrinsic, llr)",
      },
    },
  };
}

export function emittedDetector(plan: DetectorPlan, bits: number): EmittedDetector {
  switch (plan.kind) {
    case "table":
      return {
        summary: "weighs each sample alone",
        pieces: receiverPieces({ table: 1 }),
        instructions: 15 * bits,
        fields: [],
        tables: {
          llrs: table("llrs", "The LLR of each sample, from the lowest.", plan.llrs, { type: "int8_t" }),
        },
        view: {},
        kernel: { constants: {}, calls: {} },
      };
    case "two-state": {
      const { model } = plan;
      const { corrections, view } = costParts(model.format);
      const costs = table(
        "costs",
        "For each sample from the lowest: its cost as a 0 and as a 1, in each state.",
        model.costs,
        { perLine: 12 },
      );
      return {
        summary: "estimates the bursts of a two-state channel",
        pieces: receiverPieces({ twoState: 1 }),
        instructions: 260 * bits,
        fields: [field("int16_t", "forward", bits)],
        tables: { corrections, costs },
        view: { ...view, model },
        kernel: {
          constants: { model: ["TwoStateModel", model], work: ["TwoStateWork", twoStateWork(bits)] },
          calls: { pass: "detectTwoStates(model, work, levels, extrinsic, llr)" },
        },
      };
    }
    case "markov": {
      const { model } = plan;
      const { states } = model;
      const chances = (name: string, meaning: string, values: Int32Array): Table =>
        table(name, `${meaning}, where 32768 is 1.`, values, { type: "uint16_t" });
      return {
        summary: `estimates the bursts of a channel of ${states} states`,
        pieces: receiverPieces({ markov: 1 }),
        instructions: bits * (400 + 110 * states + 15 * states ** 2),
        fields: [field("uint16_t", "forward", bits * states)],
        tables: {
          initial: chances("initial", "The chance of each first state", model.initial),
          transitions: chances(
            "transitions",
            "From each state, the chance of each next one",
            model.transitions,
          ),
          likelihoods: chances(
            "likelihoods",
            "For each sample from the lowest: its chance as a 0 and as a 1, in each state",
            model.likelihoods,
          ),
        },
        view: { model, index: indexType(bits * states) },
        kernel: {
          constants: { model: ["MarkovModel", model], work: ["MarkovWork", markovWork(bits, states)] },
          calls: { pass: "detectMarkov(model, work, levels, extrinsic, llr)" },
        },
      };
    }
    case "drift":
      return drift(plan.model);
    case "drift-symbols": {
      const bitwise = drift(plan.model);
      const calls = {
        ...bitwise.kernel.calls,
        pass: "resynchroniseSymbols(model, work, code.map, foreknown, code.graph.posteriors)",
      };
      return { ...bitwise, kernel: { ...bitwise.kernel, calls } };
    }
  }
}
