import { byteLength, clearPadding, xorBit } from "../../math/algebra/bits.kernel.ts";
import { putWord, takeBlock } from "./blocks.kernel.ts";
import type { Chain } from "./chain.ts";
import { padFrame, placedBit } from "./frame.kernel.ts";
import type { CodeStage, NestedCode, Stage } from "./stage.ts";

/** Packed bits. */
export interface Frame {
  readonly bytes: Uint8Array;
  readonly bits: number;
}

/** Writes `to`, which starts as zeros and has room for the most. Returns its bits where they depend on the data. */
type SendStage = (from: Frame, to: Uint8Array, payloadBits: number) => unknown;

type Encode = (from: Frame, to: Uint8Array) => void;

function nestedEncoder({ code, blocks }: NestedCode): Encode {
  const encoder = code.createEncoder();
  if (blocks === undefined) return (from, to) => encoder.encode(from.bytes, to);
  const message = new Uint8Array(byteLength(code.messageBits));
  const word = new Uint8Array(byteLength(code.sentBits));
  return ({ bytes, bits }, to) => {
    for (let first = 0, at = 0; first < bits; first += code.messageBits, at += code.sentBits) {
      takeBlock(blocks, bytes, first, bits, message);
      encoder.encode(message, word);
      putWord(blocks, word, first, bits, to, at);
    }
  };
}

/** `runsOn` keeps the state from frame to frame. */
export function stageEncoder(stage: CodeStage, runsOn: boolean = false): Encode {
  if (stage.kind === "code") return nestedEncoder(stage);
  const state = stage.sender();
  return ({ bytes, bits }, to) => {
    if (!runsOn) stage.beginSending?.(state);
    stage.encode(state, bytes, bits, to);
  };
}

function stageSender(stage: Stage): SendStage {
  switch (stage.kind) {
    case "filter": {
      const state = stage.state("server");
      return ({ bytes }, to) => {
        if (!stage.runsOn) stage.beginSending(state);
        for (let index = 0; index < bytes.length; index++)
          to[index] = stage.sendByte(state, bytes[index] as number);
      };
    }
    case "placement": {
      const state = stage.state();
      return ({ bytes, bits }, to) => {
        const total = stage.length(bits);
        stage.begin(state, bits);
        for (let index = 0; index < total; index++)
          xorBit(to, index, placedBit(bytes, stage.nextPlace(state)));
      };
    }
    case "header": {
      const state = stage.state();
      return ({ bytes, bits }, to, payloadBits) => {
        stage.begin?.(state, stage.key === "payload" ? payloadBits / 8 : bits);
        for (let index = 0; index < stage.bytes; index++) to[index] = stage.byteAt(state, index);
        to.set(bytes, stage.bytes);
      };
    }
    case "pad":
      return ({ bytes, bits }, to) => {
        to.set(bytes);
        padFrame(to, bits, stage.length(bits));
      };
    case "check": {
      const state = stage.state("server");
      return ({ bytes, bits }, to) => {
        to.set(bytes);
        stage.append(state, to, bits);
      };
    }
    case "stuffing": {
      const state = stage.state();
      return ({ bytes, bits }, to) => stage.stuff(state, bytes, bits, to);
    }
    default:
      return stageEncoder(stage, stage.runsOn);
  }
}

/** Sends frames one after another. Undefined where stuffing makes a payload too long for the chain. */
export type Send = (payload: Frame) => Frame | undefined;

/** Runs each stage on the whole frame in turn. Emitted code fuses them, and `verify` holds it to this. */
export function openSender(chain: Chain): Send {
  const senders = chain.stages.map(stageSender);
  return (payload) => {
    let frame = payload;
    for (const [index, send] of senders.entries()) {
      const stage = chain.stage(index);
      const stuffs = stage.kind === "stuffing";
      const to = new Uint8Array(byteLength(stuffs ? chain.mostAt(index + 1) : stage.length(frame.bits)));
      const written = send(frame, to, payload.bits);
      const bits = stuffs ? (written as number) : stage.length(frame.bits);
      if (bits < 0) return undefined;
      clearPadding(to, bits);
      frame = { bytes: to.subarray(0, byteLength(bits)), bits };
    }
    return frame;
  };
}
