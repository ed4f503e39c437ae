import type { Packet } from "../../src/framing/deframer.ts";
import type { WasmBuffers } from "./frames.ts";
import type { Binding } from "./load.ts";

export type Samples = Int8Array | Float32Array;
export type FoundPacket = Omit<Packet, "llr">;

/** One stream, from its start. Every kernel gives the model's packets. */
export interface DeframerKernel {
  push(samples: Samples): FoundPacket[];
  finish(): FoundPacket[];
}

/** What templates/runtime/deframer.c.hbs exports. */
interface NativeDeframer {
  deframe(samples: Samples): ArrayBuffer;
}

/** What templates/api/deframer.ts.hbs exports. */
interface WasmDeframer extends WasmBuffers {
  beginStream(): void;
  takeFloats(samples: number, count: number): number;
  pendingPacket(): number;
  reportPacket(last: number): number;
}

const REPORT_FIELDS = 5;
const WASM_SAMPLES = 2 ** 14;

function nativeDeframer({ deframe }: NativeDeframer): DeframerKernel {
  const packetsOf = (reports: ArrayBuffer): FoundPacket[] => {
    const packets: FoundPacket[] = [];
    for (let at = 0; at < reports.byteLength; ) {
      const [length = 0, position = 0, inverted, corrected = 0, iterations = 0] = new Float64Array(
        reports,
        at,
        REPORT_FIELDS,
      );
      const payload = new Uint8Array(reports, at + 8 * REPORT_FIELDS, length);
      packets.push({ payload, position, inverted: inverted !== 0, corrected, iterations });
      at += 8 * (REPORT_FIELDS + Math.ceil(length / 8));
    }
    return packets;
  };
  return {
    push: (samples) => (samples.length === 0 ? [] : packetsOf(deframe(samples))),
    finish: () => packetsOf(deframe(new Int8Array(0))),
  };
}

function wasmDeframer(wasm: WasmDeframer): DeframerKernel {
  const floats = wasm.addressOf(wasm.newBuffer(4 * WASM_SAMPLES));
  let count = 0;
  const gather = (first: number, last: number, packets: FoundPacket[]): FoundPacket[] => {
    for (let at = first; at !== 0; at = wasm.reportPacket(last)) {
      const { buffer } = wasm.memory;
      const [ago = 0, address, length, inverted, corrected = 0, iterations = 0] = new Int32Array(
        buffer,
        at,
        6,
      );
      const payload = new Uint8Array(buffer, address, length).slice();
      packets.push({ payload, position: count - ago, inverted: inverted !== 0, corrected, iterations });
    }
    return packets;
  };
  wasm.beginStream();
  return {
    push(samples) {
      const packets: FoundPacket[] = [];
      for (let first = 0; first < samples.length; first += WASM_SAMPLES) {
        const piece = samples.subarray(first, first + WASM_SAMPLES);
        new Float32Array(wasm.memory.buffer, floats, WASM_SAMPLES).set(piece);
        for (let done = 0; done < piece.length; ) {
          const taken = wasm.takeFloats(floats + 4 * done, piece.length - done);
          [done, count] = [done + taken, count + taken];
          gather(wasm.pendingPacket(), 0, packets);
        }
      }
      return packets;
    },
    finish: () => gather(wasm.reportPacket(1), 1, []),
  };
}

export const DEFRAMER_BINDING: Binding<DeframerKernel> = {
  job: "deframe",
  native: (exports) => nativeDeframer(exports as NativeDeframer),
  wasm: (exports) => wasmDeframer(exports as WasmDeframer),
};
