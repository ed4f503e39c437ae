import { CHAIN_EMITTER } from "../api/emitter.ts";
import { FIELD_EMITTER } from "../compiled/gf/emitter.ts";
import { LINEAR_EMITTER } from "../compiled/linear/emitter.ts";
import { REGISTER_EMITTER } from "../compiled/register.ts";
import { SOURCE_EMITTER } from "../compiled/source/emitter.ts";
import { SPARSE_EMITTER } from "../compiled/sparse/emitter.ts";
import { INTERSECTED_EMITTER } from "../compiled/trellis/intersected.ts";
import type { Emitter } from "../plan/part.ts";
import { ALGEBRAIC_EMITTER } from "../tuned/block/algebraic.ts";
import { FOUNTAIN_EMITTER } from "../tuned/fountain/emitter.ts";
import { RAPTORQ_EMITTER } from "../tuned/fountain/peeling/raptorq.ts";
import { LDPC_EMITTER } from "../tuned/ldpc/emitter.ts";
import { CONVOLUTIONAL_EMITTER } from "../tuned/trellis/convolutional.ts";
import { TURBO_EMITTER } from "../tuned/trellis/turbo.ts";

export const EMITTERS: readonly Emitter[] = [
  LDPC_EMITTER,
  CHAIN_EMITTER,
  LINEAR_EMITTER,
  ALGEBRAIC_EMITTER,
  CONVOLUTIONAL_EMITTER,
  REGISTER_EMITTER,
  TURBO_EMITTER,
  INTERSECTED_EMITTER,
  FOUNTAIN_EMITTER,
  RAPTORQ_EMITTER,
  SOURCE_EMITTER,
  FIELD_EMITTER,
  SPARSE_EMITTER,
];
