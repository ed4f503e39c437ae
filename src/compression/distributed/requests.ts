import type { Recovery, SourceServer } from "./server.ts";

// The requests that a server would make, played out on streams that are already at hand.

export interface Answered extends Recovery {
  /** What the sensor had to send. */
  readonly bytes: number;
}

export interface PairAnswered {
  readonly readings: readonly [Uint8Array, Uint8Array] | undefined;
  readonly bytes: readonly [number, number];
  readonly iterations: number;
}

export function askUntilDone(firstRequest: number, attempt: (bytes: number) => Recovery): Answered {
  for (let bytes = firstRequest; ; ) {
    const recovery = attempt(bytes);
    if (recovery.wanted === 0) return { ...recovery, bytes };
    bytes = recovery.wanted;
  }
}

export function askSensor(server: SourceServer, side: Uint8Array, stream: Uint8Array): Answered {
  return askUntilDone(server.firstRequest(), (bytes) => server.recover(side, stream.subarray(0, bytes)));
}

/** Both sensors send until their difference is known. Then the first sends `share` of the rest, and the second what is left. */
export function askPair(
  server: SourceServer,
  first: Uint8Array,
  second: Uint8Array,
  share: number,
): PairAnswered {
  const { reading, bytes, iterations } = askUntilDone(server.firstRequest(), (count) =>
    server.difference(first.subarray(0, count), second.subarray(0, count)),
  );
  if (reading === undefined) return { readings: undefined, bytes: [bytes, bytes], iterations };
  const split = bytes + Math.round(share * (first.length - bytes));
  return {
    readings: server.join(reading, first.subarray(0, split), second.subarray(split)),
    bytes: [split, bytes + second.length - split],
    iterations,
  };
}
