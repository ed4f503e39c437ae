import { CODE } from "./code.ts";
import { CONVOLUTIONAL } from "./convolutional/convolutional.ts";
import { CRC } from "./crc/crc.ts";
import { NRZI, NRZM, SELF_SYNCHRONISING } from "./feedback/feedback.ts";
import { GOLAY_PARITY } from "./golay/golay.ts";
import { HDLC } from "./hdlc/hdlc.ts";
import { LENGTH } from "./header/length.ts";
import { PREAMBLE, SYNC } from "./header/sync.ts";
import type { StageMaker } from "./maker.ts";
import { PAD } from "./pad.ts";
import { INTERLEAVER, LSB_FIRST } from "./placement/interleaver.ts";
import { MARKER } from "./placement/marker.ts";
import { SCRAMBLER } from "./scrambler/scrambler.ts";

export const STAGE_MAKERS: readonly StageMaker[] = [
  CRC,
  CODE,
  CONVOLUTIONAL,
  GOLAY_PARITY,
  PAD,
  INTERLEAVER,
  LSB_FIRST,
  SCRAMBLER,
  SELF_SYNCHRONISING,
  NRZM,
  NRZI,
  MARKER,
  HDLC,
  LENGTH,
  SYNC,
  PREAMBLE,
];
