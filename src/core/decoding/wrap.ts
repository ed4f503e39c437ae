import { type Decoder, type DecoderSteps, FAILED } from "../code.ts";

/** How a frame holds the codeword of an inner code. Each function writes its second argument. */
export interface Wrapping {
  /** Of the inner code. */
  readonly sentBits: number;
  unwrap(llr: Int8Array, inner: Int8Array): void;
  unwrapFloat(llr: Float32Array, inner: Float32Array): void;
  /** From what the inner code says of its bits to what that says of the frame's. Without it, there is no soft output. */
  spread?(beliefs: Int16Array, out: Int16Array): void;
  spreadFloat?(beliefs: Float32Array, out: Float32Array): void;
  /** Where the inner message is not the message: room for it, and the way out of it. */
  readonly envelope?: {
    readonly bytes: number;
    /** Whether `open` ever returns false. */
    readonly mayFail: boolean;
    open(block: Uint8Array, message: Uint8Array): boolean;
  };
}

type Decode<Llrs> = (llr: Llrs, message: Uint8Array) => number;

function through<Llrs>(unwrap: (llr: Llrs, inner: Llrs) => void, inner: Llrs): (llr: Llrs) => Llrs {
  return (llr) => {
    unwrap(llr, inner);
    return inner;
  };
}

function spreading<Llrs>(
  extrinsic: (out: Llrs) => void,
  spread: (beliefs: Llrs, out: Llrs) => void,
  beliefs: Llrs,
): (out: Llrs) => void {
  return (out) => {
    extrinsic(beliefs);
    spread(beliefs, out);
  };
}

/** A decoder of whole frames, which can do whatever `inner` can. */
export function wrapDecoder(inner: Decoder, wrapping: Wrapping): Decoder {
  const { sentBits, envelope, spread, spreadFloat } = wrapping;
  const unwrap = through<Int8Array>(wrapping.unwrap, new Int8Array(sentBits));
  const unwrapFloat = through<Float32Array>(wrapping.unwrapFloat, new Float32Array(sentBits));
  const [block, unread] = [new Uint8Array(envelope?.bytes ?? 0), new Uint8Array(envelope?.bytes ?? 0)];

  const opened = <Llrs>(decode: Decode<Llrs>): Decode<Llrs> =>
    envelope === undefined
      ? decode
      : (llr, message) => {
          const status = decode(llr, block);
          return envelope.open(block, message) ? status : FAILED;
        };
  const stepsOf = (steps: DecoderSteps): DecoderSteps => {
    const { soft, softFloat } = steps;
    const finish = (message: Uint8Array): boolean => {
      steps.finish(envelope ? block : message);
      return envelope?.open(block, message) ?? true;
    };
    return {
      // Some decoders work them out when asked.
      get posteriors() {
        return steps.posteriors;
      },
      finish,
      begin: (llr) => steps.begin(unwrap(llr)),
      step: () => steps.step() && (envelope === undefined || finish(unread)),
      ...(soft &&
        spread && {
          soft: {
            extrinsic: spreading((out) => soft.extrinsic(out), spread, new Int16Array(sentBits)),
            update: (llr) => soft.update(unwrap(llr)),
          },
        }),
      ...(softFloat &&
        spreadFloat && {
          softFloat: {
            begin: (llr) => softFloat.begin(unwrapFloat(llr)),
            extrinsic: spreading((out) => softFloat.extrinsic(out), spreadFloat, new Float32Array(sentBits)),
            update: (llr) => softFloat.update(unwrapFloat(llr)),
          },
        }),
    };
  };
  const [decodeFloat, verdict] = [inner.decodeFloat?.bind(inner), inner.verdict?.bind(inner)];
  return {
    settings: inner.settings,
    hardLlr: inner.hardLlr,
    detectsFailure: inner.detectsFailure || envelope?.mayFail === true,
    decode: opened((llr, message) => inner.decode(unwrap(llr), message)),
    ...(decodeFloat && {
      decodeFloat: opened((llr: Float32Array, message) => decodeFloat(unwrapFloat(llr), message)),
    }),
    ...(verdict && { verdict }),
    ...(inner.steps && { steps: stepsOf(inner.steps) }),
  };
}
