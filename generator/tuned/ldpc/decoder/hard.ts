import type { HardSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { byteField, type Field, staged, type Task, type Variant } from "./plan.ts";

/** What each iteration does, by the name of its price. */
export type HardUpdate = "gallager" | "bitFlip" | "erasure";

export function hardPlans({ graph, settings, request }: Task<HardSettings>, update: HardUpdate): Variant[] {
  const columnBytes = byteLength(graph.columns);
  const rowBytes = Math.max(1, byteLength(graph.rowStart.length - 1));
  const peelsOnly = update === "erasure";
  const gallager = update === "gallager";
  const margin = settings.margins && staged("margin", settings.margins, request);
  const fields: Field[] = [
    byteField("decisions", columnBytes, "A bit a column."),
    byteField("known", columnBytes, "Clear while a bit is erased."),
    byteField("syndrome", rowBytes, "A bit a row: the sum of its decisions."),
    byteField("one_erased", rowBytes, "Rows with one erased bit."),
    byteField("more_erased", rowBytes, "Rows with several."),
  ];
  if (!peelsOnly) {
    fields.push(
      byteField("received", columnBytes, "The decisions at the start."),
      byteField("parity", rowBytes, "The sum of what each row was last told."),
    );
  }
  if (gallager) {
    fields.push(
      byteField("next_parity", rowBytes, "The same, for the next iteration."),
      byteField(
        "overturned",
        byteLength(graph.edgeColumn.length),
        "A bit an edge: it told the opposite of what was received.",
      ),
    );
  }
  const stalls = peelsOnly && settings.earlyStop;
  return [
    {
      name: "bits",
      storage: "a bit for each message",
      template: "hard",
      fields: [...fields, ...(margin?.fields ?? [])],
      tables: margin?.tables ?? [],
      traits: {
        [update]: 1,
        stages: Number(margin?.stages !== undefined),
      },
      view: {
        columnBytes,
        rowBytes,
        peelsOnly,
        stalls,
        asksToPeel: stalls || !peelsOnly,
        prepares: true,
        gallager: gallager && { margin: margin?.value },
        stages: margin?.stages,
      },
    },
  ];
}
