import { ChainCode } from "../core/chain/code.ts";
import { asBits, ChainReceiver, statusOf } from "../core/chain/receive.ts";
import type { ChainDecoding } from "../core/chain/verdict.ts";
import type { Code, DecoderOptions } from "../core/code.ts";
import { byteLength, clearPadding } from "../math/algebra/bits.kernel.ts";
import { beginDeframing, nextPacket } from "./deframer.kernel.ts";
import { beginFlagSearch, nextFlaggedPacket } from "./flags.kernel.ts";
import { type Deframing, deframingOf, noSyncError } from "./search.ts";
import { holdFloat, type Window } from "./window.kernel.ts";

export interface Packet {
  readonly payload: Uint8Array;
  /** The place of its first sample in the stream, from 0. */
  readonly position: number;
  readonly inverted: boolean;
  /** The bits that its decoders changed. */
  readonly corrected: number;
  readonly iterations: number;
  /** What the chain was given, after scaling. */
  readonly llr: Int8Array;
}

/** Finds packets in a stream of samples: one a bit, positive for 0, at any scale, in pieces of any size. */
export interface Deframer {
  push(samples: ArrayLike<number>): Packet[];
  /** Gives the packets that are still held, and starts a new stream. */
  finish(): Packet[];
}

interface Search {
  readonly window: Window;
  begin(): void;
  next(isLast: boolean): number;
  inverted(): boolean;
}

type Open = (form: number, samples: number) => boolean;

function searchOf({ kind, state }: Deframing, measure: (form: number) => number, open: Open): Search {
  if (kind === "flags") {
    const deframer = { ...state, open };
    return {
      window: state.window,
      begin: () => beginFlagSearch(deframer),
      next: (isLast) => nextFlaggedPacket(deframer, isLast),
      inverted: () => false,
    };
  }
  const deframer = { ...state, measure, open };
  return {
    window: state.search.window,
    begin: () => beginDeframing(deframer),
    next: (isLast) => nextPacket(deframer, isLast),
    inverted: () => state.search.inverted,
  };
}

export function deframerOf(name: string, decodings: readonly ChainDecoding[]): Deframer {
  const deframing = deframingOf(name, decodings);
  const { llr } = deframing.state;
  const receivers = decodings.map((decoding) => new ChainReceiver(decoding));
  let opened: Omit<Packet, "position" | "inverted"> | undefined;

  const measure = (form: number): number => {
    const { chain } = decodings[form] as ChainDecoding;
    const payloadBits = receivers[form]?.measure(llr);
    return payloadBits === undefined ? -1 : chain.bitsAt(chain.air, payloadBits);
  };
  const open: Open = (form, samples) => {
    const [receiver, { chain }] = [receivers[form] as ChainReceiver, decodings[form] as ChainDecoding];
    const heard = llr.slice(0, samples);
    const reception = receiver.begin(heard);
    if (!receiver.run(reception, chain.air, 0) || statusOf(reception) < 0) return false;
    const { bytes, bits } = asBits(reception.data);
    const payload = bytes.slice(0, byteLength(bits));
    clearPadding(payload, bits);
    opened = {
      payload,
      corrected: receiver.corrected(reception),
      iterations: reception.iterations,
      llr: heard,
    };
    return true;
  };
  const search = searchOf(deframing, measure, open);

  const float = new Float32Array(1);
  const floatBits = new Int32Array(float.buffer);
  let count = 0;
  const drain = (packets: Packet[], isLast: boolean): void => {
    for (let ago = search.next(isLast); ago > 0 && opened !== undefined; ago = search.next(isLast))
      packets.push({ ...opened, position: count - ago, inverted: search.inverted() });
  };
  search.begin();
  return {
    push(samples) {
      const packets: Packet[] = [];
      for (let index = 0; index < samples.length; index++) {
        float[0] = samples[index] as number;
        holdFloat(search.window, (floatBits[0] as number) >>> 16);
        count++;
        drain(packets, false);
      }
      return packets;
    },
    finish() {
      const packets: Packet[] = [];
      drain(packets, true);
      search.begin();
      count = 0;
      return packets;
    },
  };
}

export function openDeframer(code: Code, options: DecoderOptions): Deframer {
  if (!(code instanceof ChainCode)) throw noSyncError(code.name);
  return deframerOf(code.name, code.formatDecodings(options));
}
