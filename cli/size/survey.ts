import type { Design } from "../../generator/choose/choose.ts";
import { flagWords } from "../../generator/folder/command-line.ts";
import { decibelsNeeded } from "../../generator/size/choice.ts";
import { measureDesign, type RoleSize, type SizeOptions } from "../../generator/size/measure.ts";
import type { PlanRow, Survey } from "../../generator/size/page.ts";
import { decoderChoices, plansOf } from "../../generator/size/plans.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { comparedAt } from "../../src/simulation/search.ts";
import { startProgress } from "../io/progress.ts";

/** Measures every plan of the design's roles, and simulates each decoder. */
export async function surveyPlans(chosen: Design, options: SizeOptions): Promise<Survey> {
  const { encoderPlan: _encoder, decoderPlan: _decoder, ...unpinned } = chosen.options;
  const open = { ...chosen, options: unpinned };
  const choices = [...decoderChoices(open)].map(({ change, parts }, index) => ({
    change,
    parts: index === 0 ? [...plansOf(open, "encoder"), ...parts] : parts,
  }));
  const total = choices.reduce((sum, { parts }) => sum + parts.length, 0);
  const progress = await startProgress();
  const rows: PlanRow[] = [];
  try {
    for (const { change, parts } of choices) {
      const decibels = await decibelsNeeded(chosen, { ...unpinned.decoder, ...change });
      for (const part of parts) {
        const flags = flagWords({ [`${part.role}Plan`]: part.plan, ...change }).join(" ");
        progress.update(rows.length / total, flags);
        try {
          const size = await measureDesign({ ...open, parts: [part] }, { ...options, typicalOnly: true });
          rows.push({ part, flags, size: size[part.role] as RoleSize, decibels });
        } catch (error) {
          // A plan may be too large for the chip's linker.
          if (!(error instanceof UnmetError)) throw error;
          console.error(`Left out ${flags}: ${error.message.split("\n")[0]}`);
        }
      }
    }
  } finally {
    progress.stop();
  }
  return { fer: comparedAt(chosen.code), rows };
}
