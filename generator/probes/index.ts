import type { Probe } from "../../targets/probe.ts";
import type { Design } from "../choose/choose.ts";
import { render } from "../print/render.ts";
import { decoderProbes } from "./decoder.ts";
import { encoderProbes } from "./encoder.ts";
import { TestFrames } from "./frames.ts";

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
