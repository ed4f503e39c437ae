import { type Design, partFor } from "../choose/choose.ts";
import { probesOf } from "../choose/probes.ts";
import { interfaceOf } from "../plan/print/interface.ts";
import { render } from "../plan/print/render.ts";
import { TestFrames } from "../plan/probes/frames.ts";
import { jsonText } from "../plan/probes/json.ts";
import { decodeFrame } from "../plan/probes/trace.ts";
import { banner } from "./banner.ts";
import { portableSource } from "./portable.ts";
import { selfTestFiles } from "./self-test.ts";

function printVectors(chosen: Design, frames: TestFrames): string {
  const { code, source } = chosen;
  const decoder = partFor(chosen, "decoder")?.model;
  const received =
    decoder &&
    frames
      .received(decoder, "golden")
      .map((frame) => ({ ...frame, decoded: decodeFrame(code, decoder, frame) }));
  const traces = [...(received ?? []), ...frames.sent("golden")];
  return jsonText({ text: portableSource(source).text, code, decoder, traces });
}

/** extras/: the model's answers, and a self-test that holds the emitted code to them. */
export function goldenFiles(chosen: Design): Map<string, string> {
  const frames = new TestFrames(chosen.code);
  const files = new Map([["extras/vectors.json", printVectors(chosen, frames)]]);
  if (chosen.target.language === "c")
    return new Map([...files, ...selfTestFiles(chosen, probesOf(chosen, frames))]);
  const testable = chosen.parts.some(
    ({ features }) => features.includes("encode") || features.includes("decode"),
  );
  if (!testable) return files;
  const data = { ...interfaceOf(chosen.parts), banner: banner(chosen, "To run it: node extras/selftest.js") };
  return files.set("extras/selftest.js", render("extras/selftest.js", chosen, data));
}
