import { readSubject, subjectOfCode } from "../../../src/analysis/ensemble/subject.ts";
import { chartThreshold, findThreshold, needsChart } from "../../../src/analysis/evolution/threshold.ts";
import { SweptParameter } from "../../../src/channels/swept-parameter.ts";
import { resolveCode } from "../../../src/registry/resolve.ts";

/** Of a CODE, or of an ensemble, which begins with a key. */
export function subjectOf(text) {
  return /^\w+=/.test(text) ? readSubject(text, {}) : subjectOfCode(resolveCode(text));
}

/** As `analyze threshold` finds it. `study` holds any of { decoder, method, ber, samples, seed }. */
export function thresholdOf(text, channel, options = {}) {
  const study = { ...subjectOf(text), decoder: {}, ...options };
  const swept = new SweptParameter(channel, study.size);
  const place = needsChart(study, swept.channel(0.5))
    ? chartThreshold(study, swept)
    : findThreshold(study, swept)?.place;
  return place === undefined ? undefined : swept.setting(place);
}

/** Recomputed from Gallager's equations: j, k, then decoders A and B, the distance ratio, the breakpoint and erasures. */
export const GALLAGER_TABLE = [
  [3, 6, 0.0395, 0.0395, 0.0227, 0.0915, 0.4294],
  [3, 5, 0.0612, 0.0612, 0.0454, 0.1298, 0.5176],
  [3, 4, 0.1069, 0.1069, 0.1122, 0.205, 0.6474],
  [4, 8, 0.0476, 0.0517, 0.0627, 0.1045, 0.3834],
  [4, 6, 0.0667, 0.0748, 0.1288, 0.171, 0.5061],
];
