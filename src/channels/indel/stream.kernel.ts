import { FAILED } from "../../core/status.kernel.ts";
import { getBit } from "../../math/algebra/bits.kernel.ts";
import { divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import type { DriftModel } from "../models.kernel.ts";
import {
  type DriftWork,
  driftForward,
  driftRowStart,
  driftWidth,
  loadDrift,
  resynchronise,
} from "./drift.kernel.ts";

// Frames follow one another with no gap, but for the bits that pad them to whole bytes. Places count from the
// first sample that is still held.

/** A search tries this many starts at once. With more, identical markers would fit in two ways. */
const SEARCH_STEP: i32 = 4;
/** A start is first judged by the markers among this many bits. */
const SCREENED_BITS: i32 = 600;
/** Markers that cost more than this over noise rule a start out: 2 natural-log units in a search, and 10 in step. */
const SEARCH_SCREEN: i32 = 128;
const IN_STEP_SCREEN: i32 = 640;
/** The checks of a long frame agree with a right start by over 3 standard deviations. This is the square of that. */
const LEAST_AGREEMENT: i32 = 9;
const CERTAIN_BIT: i32 = 32767;

/** What the follower does next: try where a frame should start, try the frame after it, search, or report a frame. */
const STAGE_EXPECT: i32 = 0;
const STAGE_FOLLOWING: i32 = 1;
const STAGE_SEARCH: i32 = 2;
const STAGE_REPORT: i32 = 3;

/** What came of a try: it needs more samples, the stream has no room for a frame, or it was made. */
const TRY_WAITS: i32 = 0;
const TRY_PAST_END: i32 = 1;
const TRY_MADE: i32 = 2;

/** A frame that was tried, decoded or not. */
export interface FrameTrial {
  readonly message: Uint8Array;
  /** The iterations, or FAILED. */
  status: i32;
  position: i32;
  length: i32;
}

/** The samples in which one frame may lie. */
export interface FrameWindow {
  readonly samples: Int8Array;
  count: i32;
  /** How many of the first may not be the frame's. */
  before: i32;
}

export interface DriftFollower {
  readonly model: DriftModel;
  readonly grid: DriftWork;
  /** The samples in a frame, on average. */
  readonly mean: i32;
  /** What is known of each sent bit beforehand, as an LLR. */
  readonly foreknown: Int16Array;
  /** Whether the decoder's checks are asked about a start before it is decoded. */
  readonly asksChecks: boolean;
  readonly receive: (samples: Int8Array, count: i32, before: i32, message: Uint8Array) => i32;
  /** What one iteration of the decoder says of each bit. */
  readonly ask: (llr: Int8Array, extrinsic: Int16Array) => void;
  readonly encode: (message: Uint8Array, codeword: Uint8Array) => void;
  readonly llr: Int8Array;
  readonly extrinsic: Int16Array;
  readonly codeword: Uint8Array;
  readonly held: Int8Array;
  heldCount: i32;
  readonly window: FrameWindow;
  /** The last frame that was tried, and the one that failed where a frame was expected. */
  readonly trial: FrameTrial;
  readonly lost: FrameTrial;
  /** What was last found. Its position counts back from the end of the stream so far. */
  readonly found: FrameTrial;
  stage: i32;
  /** Where the next frame should start, and where the search has got to. */
  next: i32;
  searched: i32;
  inStep: boolean;
}

export function beginFollowing(follower: DriftFollower): void {
  follower.heldCount = 0;
  follower.stage = STAGE_EXPECT;
  follower.next = 0;
  follower.inStep = false;
}

/** There is room for it, once `nextDriftingFrame` has found no more. */
export function holdDriftingSample(follower: DriftFollower, sample: i32): void {
  follower.held[follower.heldCount] = clip(sample, 1);
  follower.heldCount++;
}

function copyTrial(to: FrameTrial, from: FrameTrial): void {
  to.message.set(from.message);
  to.status = from.status;
  to.position = from.position;
  to.length = from.length;
}

/** Takes the samples in which a frame may lie that starts from `first` to `first + spread`. */
function openWindow(follower: DriftFollower, first: i32, spread: i32, ended: boolean): i32 {
  const window = follower.window;
  const drift: i32 = follower.model.drift;
  const before: i32 = min(spread, drift << 1);
  const centre: i32 = (before >> 1) + follower.mean;
  if (!ended && follower.heldCount < first + centre + drift) return TRY_WAITS;
  const count: i32 = min(follower.heldCount - first, centre + drift);
  if (count < max(centre - drift, before + 1)) return TRY_PAST_END;
  for (let index: i32 = 0; index < count; index++)
    window.samples[index] = follower.held[first + index] as i32;
  window.count = count;
  window.before = before;
  return TRY_MADE;
}

function loadWindow(follower: DriftFollower, before: i32): void {
  loadDrift(follower.grid, follower.window.samples, follower.window.count, before, follower.window.count);
}

/** The cost of the markers among the first `bits`, against noise. */
function markerCost(follower: DriftFollower, bits: i32): i32 {
  loadWindow(follower, follower.window.before);
  return driftForward(follower.model, follower.grid, follower.foreknown, bits);
}

/** Identical markers fit at every period, so one iteration of the decoder tells which fit is worth decoding. */
function checksAgree(follower: DriftFollower): boolean {
  if (!follower.asksChecks) return true;
  resynchronise(follower.model, follower.grid, follower.foreknown, follower.llr);
  follower.ask(follower.llr, follower.extrinsic);
  let sum: i32 = 0;
  let squares: i32 = 0;
  for (let bit: i32 = 0; bit < follower.model.bits; bit++) {
    if ((follower.foreknown[bit] as i32) === 0) {
      const agreement: i32 = Math.imul(
        clip(follower.extrinsic[bit] as i32, 127),
        clip(follower.llr[bit] as i32, 1),
      );
      sum += agreement;
      squares += Math.imul(agreement, agreement);
    }
  }
  return squares === 0 || (sum > 0 && divide(sum, LEAST_AGREEMENT) >= divide(squares, sum));
}

/** The sample at the cheapest cell of a row, whose costs start at `at`. */
function likeliestSample(follower: DriftFollower, row: i32, costs: Int16Array, at: i32): i32 {
  let best = follower.grid.first[row] as i32;
  for (let cell: i32 = best + 1; cell <= (follower.grid.last[row] as i32); cell++) {
    if ((costs[at + cell] as i32) < (costs[at + best] as i32)) best = cell;
  }
  return driftRowStart(follower.model, follower.grid, row) + best;
}

/** Decodes the window, which starts at `first`. A decoded frame is sent again through the grid, which places its ends. */
function decodeWindow(follower: DriftFollower, first: i32): void {
  const model = follower.model;
  const window = follower.window;
  const trial = follower.trial;
  const known = follower.extrinsic;
  const status: i32 = follower.receive(window.samples, window.count, window.before, trial.message);
  trial.status = status;
  if (status < 0) {
    for (let bit: i32 = 0; bit < model.bits; bit++) known[bit] = follower.foreknown[bit] as i32;
    loadWindow(follower, window.before);
  } else {
    follower.encode(trial.message, follower.codeword);
    for (let bit: i32 = 0; bit < model.bits; bit++)
      known[bit] = getBit(follower.codeword, bit) === 0 ? CERTAIN_BIT : -CERTAIN_BIT;
    // A frame can decode from a start that is well before its own.
    loadWindow(
      follower,
      min(min(model.drift, window.count - 1), (window.count - follower.mean + model.drift) << 1),
    );
  }
  resynchronise(model, follower.grid, known, follower.llr);
  const width: i32 = driftWidth(model);
  const start: i32 =
    status < 0 ? 0 : likeliestSample(follower, 0, follower.grid.backward, Math.imul(model.bits & 1, width));
  trial.position = first + start;
  trial.length =
    likeliestSample(follower, model.bits, follower.grid.forward, Math.imul(model.bits, width)) - start;
}

/** Tries the frame that should start at `position`. */
function expectFrame(follower: DriftFollower, position: i32, ended: boolean): i32 {
  const trial = follower.trial;
  const first: i32 = max(0, position - 2);
  const outcome: i32 = openWindow(follower, first, position - first + 2 + (-follower.model.bits & 7), ended);
  if (outcome !== TRY_MADE) return outcome;
  if (markerCost(follower, follower.model.bits) <= IN_STEP_SCREEN) {
    decodeWindow(follower, first);
  } else {
    trial.message.fill(0);
    trial.status = FAILED;
    trial.length = follower.mean;
  }
  if (trial.status < 0) {
    trial.position = position;
    trial.length = max(1, first + trial.length - position);
  }
  return TRY_MADE;
}

/** Goes on to the first frame that decodes, of those that start within a frame's length of the expected one. */
function searchFrames(follower: DriftFollower, ended: boolean): i32 {
  const last: i32 = follower.next + follower.mean + follower.model.drift;
  for (; follower.searched <= last; follower.searched += SEARCH_STEP) {
    const outcome: i32 = openWindow(follower, follower.searched, SEARCH_STEP - 1, ended);
    if (outcome !== TRY_MADE) return outcome;
    if (
      markerCost(follower, min(SCREENED_BITS, follower.model.bits)) <= SEARCH_SCREEN &&
      checksAgree(follower)
    ) {
      decodeWindow(follower, follower.searched);
      if (follower.trial.status >= 0) return TRY_MADE;
    }
  }
  return TRY_PAST_END;
}

function reportTrial(follower: DriftFollower, trial: FrameTrial): void {
  copyTrial(follower.found, trial);
  follower.found.position = follower.heldCount - trial.position;
}

/** Expects the next frame after this one, and drops the samples that no search will reach. */
function passFrame(follower: DriftFollower, trial: FrameTrial): void {
  const next: i32 = max(follower.next + 1, trial.position + trial.length);
  const passed: i32 = min(follower.heldCount, max(0, next - (follower.model.drift << 1)));
  follower.held.copyWithin(0, passed, follower.heldCount);
  follower.heldCount -= passed;
  follower.next = next - passed;
  follower.inStep = trial.status >= 0;
  follower.stage = STAGE_EXPECT;
}

/** The frame in `trial` has decoded. True where the lost one had room before it, and is reported first. */
function reportLost(follower: DriftFollower): boolean {
  const room: i32 = follower.trial.position - follower.next;
  follower.stage = STAGE_REPORT;
  if (room < follower.mean - follower.model.drift) return false;
  follower.lost.length = min(room, follower.lost.length);
  reportTrial(follower, follower.lost);
  return true;
}

/** True where it leaves a frame in `found`, and false where it needs more samples, or the stream has `ended`. */
export function nextDriftingFrame(follower: DriftFollower, ended: boolean): boolean {
  const trial = follower.trial;
  const lost = follower.lost;
  if (follower.stage === STAGE_EXPECT) {
    if (expectFrame(follower, follower.next, ended) !== TRY_MADE) return false;
    copyTrial(lost, trial);
    follower.searched = max(0, follower.next - (follower.inStep ? 0 : follower.model.drift));
    follower.stage = trial.status >= 0 ? STAGE_REPORT : follower.inStep ? STAGE_FOLLOWING : STAGE_SEARCH;
  }
  // Most often only one frame is lost, and the next is where the markers say.
  if (follower.stage === STAGE_FOLLOWING) {
    const outcome: i32 = expectFrame(follower, lost.position + lost.length, ended);
    if (outcome === TRY_WAITS) return false;
    follower.stage = STAGE_SEARCH;
    if (outcome === TRY_MADE && trial.status >= 0 && reportLost(follower)) return true;
  }
  if (follower.stage === STAGE_SEARCH) {
    const outcome: i32 = searchFrames(follower, ended);
    if (outcome === TRY_WAITS) return false;
    if (outcome === TRY_PAST_END) {
      reportTrial(follower, lost);
      passFrame(follower, lost);
      return true;
    }
    if (reportLost(follower)) return true;
  }
  reportTrial(follower, trial);
  passFrame(follower, trial);
  return true;
}
