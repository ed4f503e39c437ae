import { CLASSICAL_FAMILY } from "../codes/block/family.ts";
import { FOUNTAIN_FAMILY } from "../codes/fountain/family.ts";
import { FIELD_FAMILY } from "../codes/gf/family.ts";
import { LDPC_FAMILY } from "../codes/ldpc/family.ts";
import { SPARSE_FAMILY } from "../codes/sparse/family.ts";
import { TRELLIS_FAMILY } from "../codes/trellis/family.ts";
import { SOURCE_FAMILY } from "../compression/distributed/family.ts";
import type { Family } from "../core/family.ts";
import { LINK_FAMILY } from "../links/catalogue.ts";
import { CONCATENATED_FAMILY } from "../links/concatenated.ts";
import { MARKER_FAMILY } from "../links/marker.ts";
import { PACKET_FAMILY } from "../links/packet.ts";

/** Tried in order. LDPC comes last, since it takes any name that is a matrix file. */
export const FAMILIES: readonly Family[] = [
  CLASSICAL_FAMILY,
  TRELLIS_FAMILY,
  CONCATENATED_FAMILY,
  PACKET_FAMILY,
  LINK_FAMILY,
  MARKER_FAMILY,
  FIELD_FAMILY,
  SPARSE_FAMILY,
  FOUNTAIN_FAMILY,
  SOURCE_FAMILY,
  LDPC_FAMILY,
];
