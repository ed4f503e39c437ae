import { FILL, type LdpcLayout } from "../../../../math/matrix/layout.ts";
import { frameShape, tailColumns } from "../shape.ts";
import type { RotatePlan } from "./rotate.kernel.ts";
import type { BlockSchedule } from "./schedule.ts";
import { type Schedule, type Sum, ZERO } from "./sums.ts";

/** Gives each output a sum of its own, by copying where it is a message block or a repeat. */
function withOwnOutputs(schedule: Schedule): Schedule {
  const sums = [...schedule.sums];
  const outputs = schedule.outputs.map((source, index) => {
    if (source >= schedule.inputs && schedule.outputs.indexOf(source) === index) return source;
    const copy: Sum = { terms: source === ZERO ? [] : [{ source, shift: 0 }], firstBitOnly: false };
    return schedule.inputs + sums.push(copy) - 1;
  });
  return { ...schedule, sums, outputs };
}

/** A register for each signal. The inputs lie in a row, and so do the outputs, so that one loop moves each lot. */
function allocate({ inputs, sums, outputs }: Schedule): number[] {
  const lastUse = Array.from({ length: inputs + sums.length }, (_, signal) => Math.max(signal, inputs));
  for (const [index, { terms }] of sums.entries())
    for (const { source } of terms) lastUse[source] = inputs + index;
  // A sum is stored after its terms are read, so it may replace one of them.
  const registers = [...lastUse.keys()].slice(0, inputs);
  const busyUntil = lastUse.slice(0, inputs);
  let base = 0;
  while (outputs.some((signal, index) => (busyUntil[base + index] ?? 0) > signal)) base++;
  for (let signal = inputs; signal < lastUse.length; signal++) {
    const until = lastUse[signal] as number;
    const taken = (at: number): boolean =>
      (busyUntil[at] ?? 0) > signal || (outputs[at - base] ?? Infinity) < Math.max(until, signal + 1);
    let register = outputs.includes(signal) ? base + outputs.indexOf(signal) : 0;
    while (!outputs.includes(signal) && taken(register)) register++;
    registers.push(register);
    busyUntil[register] = until;
  }
  return registers;
}

/** Runs of bits that are consecutive both in a frame and in the registers. */
function spansOf(columns: Int32Array, placeOf: (column: number) => number): Int32Array {
  const spans: [bit: number, place: number, count: number][] = [];
  columns.forEach((column, bit) => {
    if (column === FILL) return;
    const [last, place] = [spans.at(-1), placeOf(column)];
    if (last !== undefined && last[0] + last[2] === bit && last[1] + last[2] === place) last[2]++;
    else spans.push([bit, place, 1]);
  });
  return Int32Array.from(spans.flat());
}

/** For quasi-cyclic codes. The kernel runs the plan for 32-bit words. */
export function planRotate(
  layout: LdpcLayout,
  found: BlockSchedule | undefined,
  wordBits: number = 32,
): RotatePlan | undefined {
  if (found === undefined) return undefined;
  const schedule = withOwnOutputs(found);
  const { z, inputs, sums, outputs } = schedule;
  const registers = allocate(schedule);
  const shape = frameShape(layout);
  const words = Math.ceil(z / wordBits);
  const codeBits = 32 - Math.clz32(z + 1);
  const step = (signal: number, code: number): number => ((registers[signal] as number) << codeBits) | code;
  const placeIn = (signal: number, column: number): number =>
    (registers[signal] as number) * words * wordBits + (column % z);
  return {
    shape,
    z,
    words,
    steps: Int32Array.from(
      sums.flatMap(({ terms, firstBitOnly }, index) => [
        ...terms.map(({ source, shift }) => step(source, (z - shift) % z)),
        step(inputs + index, firstBitOnly ? z + 1 : z),
      ]),
    ),
    codeBits,
    loads: spansOf(layout.messageColumns, (column) =>
      placeIn(found.inputBlocks.indexOf(Math.floor(column / z)), column),
    ),
    stores: spansOf(tailColumns(layout, shape), (column) =>
      placeIn(outputs[found.outputBlocks.indexOf(Math.floor(column / z))] as number, column),
    ),
    work: new Int32Array(words * (Math.max(...registers) + 1)),
    sum: new Int32Array(2 * words),
    tail: new Uint8Array(shape.tailBytes),
  };
}
