import type { ConvolutionalCode } from "../../../src/codes/trellis/convolutional/code.ts";
import type { ViterbiMethod } from "../../../src/codes/trellis/convolutional/method.ts";
import type { FrameWalk } from "../../../src/codes/trellis/viterbi.kernel.ts";
import type { Piece } from "../../plan/piece.ts";
import { indexType, needsLongIndex } from "../../plan/struct.ts";
import { traitsOf } from "./circuit.ts";
import { trellisPieces } from "./prices.ts";

/** How a Viterbi decoder goes through a frame, whatever finds its survivors. */
export interface WalkView {
  readonly walk: FrameWalk;
  /** The type that counts sent and decided bits. */
  readonly index: string;
  readonly longIndex: boolean;
  readonly window: number;
  readonly depth: number;
  /** Whether steps are decided before the frame ends. */
  readonly slides: boolean;
  readonly findsBest: boolean;
  readonly period: number;
  readonly circular: boolean;
  /** Whether more bits are decided than the message has. */
  readonly drops: boolean;
}

export function walkView(code: ConvolutionalCode, { state, walk }: ViterbiMethod): WalkView {
  const { shape, trellis } = code;
  const walkedBits = code.sentBits + 2 * walk.leadBits;
  const slides = shape.end === "stream" || walk.steps > state.window;
  return {
    walk,
    index: indexType(walkedBits),
    longIndex: needsLongIndex(walkedBits),
    window: state.window,
    depth: state.depth,
    slides,
    findsBest: slides || !walk.endsAtZero,
    period: shape.pattern.length,
    circular: shape.end === "tail-biting",
    drops: walk.steps * trellis.inputs > code.messageBits,
  };
}

export function viterbiPieces(
  code: ConvolutionalCode,
  { slides, findsBest, circular }: WalkView,
  butterflies: boolean,
): Piece[] {
  return trellisPieces({ viterbi: true, ...traitsOf(code), butterflies, slides, findsBest, circular });
}
