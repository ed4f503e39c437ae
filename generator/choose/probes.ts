import type { Probe } from "../../targets/probe.ts";
import { render } from "../plan/print/render.ts";
import { decoderProbes } from "../plan/probes/decoder.ts";
import { encoderProbes } from "../plan/probes/encoder.ts";
import { TestFrames } from "../plan/probes/frames.ts";
import type { Design } from "./choose.ts";

/** The probes that run on the design's target. Within a role, the first is its main function. */
export function probesOf(chosen: Design, frames: TestFrames = new TestFrames(chosen.code)): Probe[] {
  const body = (template: string): string => render(`probes/${template}`, chosen).trimEnd();
  return chosen.parts
    .flatMap((part) => {
      const standard =
        part.model === undefined
          ? encoderProbes(part, frames, body)
          : decoderProbes(part, part.model, frames, body);
      return [...part.features.flatMap((feature) => standard[feature] ?? []), ...(part.probes ?? [])];
    })
    .filter((probe) => (chosen.target.language === "c" ? probe.c : probe.run) !== undefined);
}
