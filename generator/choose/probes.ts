import type { Probe } from "../../targets/probe.ts";
import type { Program } from "../../targets/toolchain.ts";
import { complete } from "../plan/nested.ts";
import { render } from "../plan/print/render.ts";
import { decoderProbes } from "../plan/probes/decoder.ts";
import { encoderProbes } from "../plan/probes/encoder.ts";
import { TestFrames } from "../plan/probes/frames.ts";
import type { Design } from "./choose.ts";

/** The probes that run on the design's target. Within a role, the first is its main function. */
export function probesOf(chosen: Design, frames: TestFrames = new TestFrames(chosen.code)): Probe[] {
  const body = (template: string): string => render(`probes/${template}`, chosen).trimEnd();
  return chosen.parts
    .map(complete)
    .flatMap((part) => {
      const standard =
        part.model === undefined
          ? encoderProbes(part, frames, body)
          : decoderProbes(part, part.model, frames, body);
      return [...part.features.flatMap((feature) => standard[feature] ?? []), ...(part.probes ?? [])];
    })
    .filter((probe) => (chosen.target.language === "c" ? probe.c : probe.run) !== undefined);
}

/** The same for a stored folder. One from an earlier release lacks the functions that have been added since. */
export function probesIn(chosen: Design, files: Program["files"], frames?: TestFrames): Probe[] {
  const inC = chosen.target.language === "c";
  const stored = files.get(inC ? `src/${chosen.name}.h` : "index.js") ?? "";
  const text = typeof stored === "string" ? stored : new TextDecoder().decode(stored);
  const has = ({ entries, method }: Probe): boolean =>
    (inC ? entries : method === undefined ? [] : [method]).every((name) => text.includes(name));
  return probesOf(chosen, frames).filter(has);
}
