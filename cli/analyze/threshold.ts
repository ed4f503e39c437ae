import type { Command } from "commander";
import { saturationMatters } from "../../src/analysis/evolution/quantised.ts";
import { type Study, settingsOf } from "../../src/analysis/evolution/study.ts";
import { chartThreshold, evolve, findThreshold, needsChart } from "../../src/analysis/evolution/threshold.ts";
import { noiseSigma } from "../../src/channels/awgn.ts";
import { channelType } from "../../src/channels/registry.ts";
import { SweptParameter, shannonLimit } from "../../src/channels/swept-parameter.ts";
import { isSoft } from "../../src/codes/ldpc/decoder/settings.ts";
import { withoutRepeats } from "../../src/core/decoding/settings.ts";
import type { AnyDecoderSettings } from "../../src/registry/decoders.ts";
import { rounded } from "../io/terminal.ts";
import { printNotes } from "../options/code.ts";
import { addExamples } from "../options/common.ts";
import { addJsonOption, type Findings, type ReportFlags, report } from "./report.ts";
import { addStudy, evolutionOf, loadSubject, type StudyFlags } from "./subject.ts";

/** Margins are given for a channel 1.5% cleaner than the threshold, at which their list would be endless. */
const MARGIN_ROOM = 1e-3;

/** The decoder's settings that evolution follows, with a note where it cannot follow them all. */
export function decoderOf(study: Study): object {
  const settings = settingsOf(study);
  if (isSoft(settings) && saturationMatters(settings)) {
    printNotes(settings.decoder, [
      "posteriors this narrow saturate, which evolution cannot follow. The real decoder may do worse.",
    ]);
  }
  const {
    iterations: _limit,
    earlyStop: _stop,
    margins: _default,
    ...followed
  }: AnyDecoderSettings = settings;
  return { ...followed, iterations: study.decoder.iterations ?? null, margins: study.decoder.margins };
}

export function thresholdFindings(study: Study, channel: string): Findings {
  const { size, ensemble, file } = study;
  const swept = new SweptParameter(channel, size, file);
  const decoder = decoderOf(study);
  const byChart = needsChart(study, swept.channel(0.5));
  const found = byChart ? undefined : findThreshold(study, swept);
  const place = byChart ? chartThreshold(study, swept) : found?.place;
  const threshold = place === undefined ? null : rounded(swept.setting(place));
  if (place === 0)
    printNotes(channel, [
      `decoding works even at ${threshold}, where the search ends. The threshold may lie beyond.`,
    ]);
  const rate = size.messageBits / size.sentBits;
  const isGaussian = channelType(channel).name === "awgn" && threshold !== null;
  const sigma = isGaussian ? rounded(noiseSigma(threshold, rate)) : undefined;
  const limit = shannonLimit(channel, size, file);
  const plan = found?.run.plan;
  const method = byChart ? "exit" : plan?.method;
  const inside =
    found && plan?.margins && evolve(study, swept.channel(found.place + MARGIN_ROOM)).plan.margins;
  const margins = inside && withoutRepeats(inside);
  const structure = ensemble.isProtograph ? "protograph" : "degrees";
  const { key, label, integer } = swept.parameter;
  // A count of flips means nothing without the frame that it falls in.
  const length = integer ? size.sentBits : undefined;
  const json = {
    channel,
    parameter: key,
    threshold,
    sigma,
    length,
    shannonLimit: limit ?? null,
    rate: rounded(rate),
  };
  return {
    json: { ...json, method, structure, ber: plan?.effort.ber, margins, decoder },
    facts: [
      [`threshold, ${label}`, threshold ?? "none: errors remain on every channel"],
      ["sigma", sigma],
      ["length", length],
      ["Shannon limit", limit],
      ["rate", rate],
      ["decoder", settingsOf(study).decoder],
      ["bit error rate reached", plan?.effort.ber],
      ["best --margins", margins?.join()],
      ["method", method && `${method}, on the ${structure}`],
    ],
  };
}

function run(text: string | undefined, flags: StudyFlags & ReportFlags, command: Command): Promise<void> {
  const { subject, source } = loadSubject(text, flags);
  const findings = thresholdFindings({ ...subject, ...evolutionOf(flags, command) }, flags.channel);
  return report({ ...findings, json: { ...source, ...findings.json } }, flags);
}

export function defineThreshold(command: Command): void {
  command
    .description("the worst channel on which ever longer codes decode")
    .option("--channel <channel>", "as for simulate, without its main key", "awgn");
  addExamples(
    addStudy(addJsonOption(command)).action(run),
    "parityforge analyze threshold --ensemble j=3,k=6 --channel bsc --decoder gallager-a --json",
    "parityforge analyze threshold wifi-1944-1/2 --bits 5 --iterations 20",
  );
}
