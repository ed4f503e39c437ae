import type { Code, Decoder } from "../../src/core/code.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import type { Binding } from "./load.ts";

/** Decodes frames that lie back to back. Every kernel gives the model's bits and iterations. */
export interface FrameKernel {
  /** A smaller batch takes as long as one of this size. */
  readonly leastFrames: number;
  /** As many frames as `status` has room for. */
  decode(llr: Int8Array, messages: Uint8Array, status: Int16Array): void;
  /** Quantises a frame for each gain, and counts those before the first NaN. */
  quantise?(values: Float32Array, gains: Float64Array, llr: Int8Array): number;
}

/** What templates/assemblyscript/index.ts.hbs exports. */
export interface WasmBuffers {
  readonly memory: WebAssembly.Memory;
  newBuffer(bytes: number): number;
  addressOf(buffer: number): number;
}

interface WasmDecoder extends WasmBuffers {
  decode(llr: number, message: number): number;
  decodeBatch?(llr: number, frames: number, messages: number, status: number): void;
}

const VECTOR_FRAMES = 64;
const WASM_LLRS = 2 ** 20;

export function modelKernel({ sentBits, messageBits }: Code, decoder: Decoder): FrameKernel {
  const bytes = byteLength(messageBits);
  return {
    leastFrames: 1,
    decode(llr, messages, status) {
      for (let frame = 0; frame < status.length; frame++) {
        status[frame] = decoder.decode(
          llr.subarray(frame * sentBits, (frame + 1) * sentBits),
          messages.subarray(frame * bytes, (frame + 1) * bytes),
        );
      }
    },
  };
}

function wasmKernel({ sentBits, messageBits }: Code, wasm: WasmDecoder): FrameKernel {
  const bytes = byteLength(messageBits);
  const most = wasm.decodeBatch === undefined ? 1 : Math.max(16, Math.floor(WASM_LLRS / sentBits));
  const [input, output] = [wasm.newBuffer(most * sentBits), wasm.newBuffer(most * bytes)];
  const [from, to, verdicts] = [
    wasm.addressOf(input),
    wasm.addressOf(output),
    wasm.addressOf(wasm.newBuffer(2 * most)),
  ];
  return {
    leastFrames: Math.min(most, VECTOR_FRAMES),
    decode(llr, messages, status) {
      for (let first = 0; first < status.length; first += most) {
        const count = Math.min(most, status.length - first);
        new Int8Array(wasm.memory.buffer).set(
          llr.subarray(first * sentBits, (first + count) * sentBits),
          from,
        );
        if (wasm.decodeBatch === undefined) status[first] = wasm.decode(input, output);
        else {
          wasm.decodeBatch(from, count, to, verdicts);
          status.set(new Int16Array(wasm.memory.buffer, verdicts, count), first);
        }
        messages.set(new Uint8Array(wasm.memory.buffer, to, count * bytes), first * bytes);
      }
    },
  };
}

export function frameBinding(code: Code): Binding<FrameKernel> {
  return {
    job: "decode",
    native: (exports) => ({ ...(exports as FrameKernel), leastFrames: VECTOR_FRAMES }),
    wasm: (exports) => wasmKernel(code, exports as WasmDecoder),
  };
}
