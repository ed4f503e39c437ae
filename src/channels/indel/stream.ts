import { type Code, type Decoder, type Encoder, FAILED } from "../../core/code.ts";
import { byteLength, getBit } from "../../math/algebra/bits.kernel.ts";
import type { Detector, Follower, Receiver, Reception, StreamFrame } from "../channel.ts";
import { COST_UNIT } from "../costs.ts";
import type { DriftModel } from "../models.kernel.ts";
import { driftDetector, driftModel, driftWork, type Indels, loadReception, meanLength } from "./detector.ts";
import { type DriftWork, driftForward, driftRowStart, driftWidth, resynchronise } from "./drift.kernel.ts";

/** A search tries this many starts at once. With more, identical markers would fit in two ways. */
const SEARCH_STEP = 4;
/** A start is first judged by the markers among this many bits. */
const SCREENED_BITS = 600;
/** Markers that cost more than this many natural-log units over noise rule a start out: in a search, and in step. */
const SCREEN = { search: 2, inStep: 10 };
/** The checks of a long frame agree with a right start by many standard deviations, and with a wrong one by none. */
const AGREEMENT = { deviations: 3, leastBits: 1000 };
const CERTAIN = 32767;

/** Yields a frame, or undefined where it needs more samples. */
type Walk<Result = void> = Generator<StreamFrame | undefined, Result>;

/** Frames follow one another with no gap, but for the bits that pad them to whole bytes. */
export class StreamFollower implements Follower {
  private readonly code: Code;
  private readonly decoder: Decoder;
  private readonly receive: Receiver;
  private readonly model: DriftModel;
  private readonly work: DriftWork;
  private readonly foreknown: Int16Array;
  private readonly screener: Detector;
  private readonly encoder: Encoder;
  private readonly mean: number;
  private readonly walk: Walk = this.frames();
  /** The stream from sample `dropped` on. */
  private held = new Float32Array(0);
  private dropped = 0;
  private ended = false;

  constructor(indels: Indels, code: Code, decoder: Decoder, receive: Receiver) {
    this.code = code;
    this.decoder = decoder;
    this.receive = receive;
    this.model = driftModel(indels, decoder.settings);
    this.work = driftWork(this.model);
    this.foreknown = decoder.foreknown ?? new Int16Array(code.sentBits);
    this.screener = driftDetector(this.model, this.foreknown, 0);
    this.encoder = code.createEncoder();
    this.mean = meanLength(indels);
  }

  push(samples: ArrayLike<number>): Iterable<StreamFrame> {
    const held = new Float32Array(this.held.length + samples.length);
    held.set(this.held);
    held.set(samples, this.held.length);
    this.held = held;
    return this.ready();
  }

  finish(): Iterable<StreamFrame> {
    this.ended = true;
    return this.ready();
  }

  private *ready(): Generator<StreamFrame> {
    for (let step = this.walk.next(); step.value !== undefined; step = this.walk.next()) yield step.value;
  }

  private *frames(): Walk {
    let [next, inStep] = [0, false];
    for (;;) {
      const passed = Math.max(0, next - 2 * this.model.drift - this.dropped);
      [this.held, this.dropped] = [this.held.subarray(passed), this.dropped + passed];
      const expected = yield* this.expect(next);
      if (expected === undefined) return;
      let found = expected;
      if (expected.status < 0) {
        // Most often only this frame is lost, and the next is where the markers say.
        const following = inStep ? yield* this.expect(expected.position + expected.length) : undefined;
        const other =
          following !== undefined && following.status >= 0 ? following : yield* this.search(next, inStep);
        const room = (other?.position ?? Infinity) - next;
        if (room >= this.mean - this.model.drift)
          yield { ...expected, length: Math.min(room, expected.length) };
        found = other ?? expected;
      }
      inStep = found.status >= 0;
      if (inStep) yield found;
      next = Math.max(next + 1, found.position + found.length);
    }
  }

  /** The samples in which a frame may lie that starts from `first` to `first + spread`. Undefined past the end. */
  private *window(first: number, spread: number): Walk<Reception | undefined> {
    const { drift } = this.model;
    const before = Math.min(spread, 2 * drift);
    const centre = (before >> 1) + this.mean;
    while (!this.ended && this.dropped + this.held.length < first + centre + drift) yield undefined;
    const samples = this.held.subarray(first - this.dropped).subarray(0, centre + drift);
    return samples.length < Math.max(centre - drift, before + 1)
      ? undefined
      : { samples, slack: { before, after: samples.length } };
  }

  /** The frame that should start at `position`, decoded or not. */
  private *expect(position: number): Walk<StreamFrame | undefined> {
    const first = Math.max(this.dropped, position - 2);
    const reception = yield* this.window(first, position - first + 2 + (-this.code.sentBits & 7));
    if (reception === undefined) return undefined;
    const frame = this.decode(first, reception, this.cost(reception, this.code.sentBits) <= SCREEN.inStep);
    return frame.status >= 0
      ? frame
      : { ...frame, position, length: Math.max(1, first + frame.length - position) };
  }

  /** The first frame that decodes, of those that start within a frame's length of `position`. */
  private *search(position: number, inStep: boolean): Walk<StreamFrame | undefined> {
    const { drift } = this.model;
    const from = Math.max(this.dropped, position - (inStep ? 0 : drift));
    for (let first = from; first <= position + this.mean + drift; first += SEARCH_STEP) {
      const reception = yield* this.window(first, SEARCH_STEP - 1);
      if (reception === undefined) break;
      const likely = this.cost(reception, Math.min(SCREENED_BITS, this.code.sentBits)) <= SCREEN.search;
      const frame = likely && this.checksAgree(reception) ? this.decode(first, reception, true) : undefined;
      if (frame !== undefined && frame.status >= 0) return frame;
    }
    return undefined;
  }

  /** In natural-log units, against noise. */
  private cost(reception: Reception, bits: number): number {
    loadReception(this.work, reception);
    return driftForward(this.model, this.work, this.foreknown, bits) / COST_UNIT;
  }

  /** Identical markers fit at every period, so one iteration of the decoder tells which fit is worth decoding. */
  private checksAgree(reception: Reception): boolean {
    const { steps } = this.decoder;
    if (steps?.soft === undefined || this.code.sentBits < AGREEMENT.leastBits) return true;
    const [llr, extrinsic] = [new Int8Array(this.code.sentBits), new Int16Array(this.code.sentBits)];
    this.screener.detect(reception, llr);
    steps.begin(llr);
    steps.step();
    steps.soft.extrinsic(extrinsic);
    let [sum, squares] = [0, 0];
    extrinsic.forEach((told, bit) => {
      const agreement = this.foreknown[bit] === 0 ? told * Math.sign(llr[bit] as number) : 0;
      sum += agreement;
      squares += agreement ** 2;
    });
    return sum >= AGREEMENT.deviations * Math.sqrt(squares);
  }

  /** A decoded frame is sent again through the grid, which places its ends to a sample or two. */
  private decode(position: number, reception: Reception, plausible: boolean): StreamFrame {
    const { messageBits, sentBits } = this.code;
    const message = new Uint8Array(byteLength(messageBits));
    if (!plausible) return { message, status: FAILED, position, length: this.mean };
    const status = this.receive(reception, message);
    if (status < 0) return { message, status, position, length: this.locate(reception, this.foreknown).end };
    const codeword = new Uint8Array(byteLength(sentBits));
    this.encoder.encode(message, codeword);
    const sent = this.foreknown.map((_, bit) => CERTAIN * (1 - 2 * getBit(codeword, bit)));
    // A frame can decode from a start that is well before its own.
    const { samples } = reception;
    const { drift } = this.model;
    const before = Math.min(drift, samples.length - 1, 2 * (samples.length - this.mean + drift));
    const { start, end } = this.locate({ samples, slack: { before, after: samples.length } }, sent);
    return { message, status, position: position + start, length: end - start };
  }

  /** The likeliest first sample of a frame, and the one after its last. */
  private locate(reception: Reception, known: Int16Array): { start: number; end: number } {
    const { model, work } = this;
    const width = driftWidth(model);
    loadReception(work, reception);
    resynchronise(model, work, known, new Int8Array(model.bits));
    const cheapest = (row: number, costs: Int16Array): number => {
      const first = work.first[row] as number;
      const kept = costs.subarray(first, 1 + (work.last[row] as number));
      return driftRowStart(model, work, row) + first + kept.indexOf(Math.min(...kept));
    };
    return {
      start: cheapest(0, work.backward.subarray((model.bits % 2) * width)),
      end: cheapest(model.bits, work.forward.subarray(model.bits * width)),
    };
  }
}
