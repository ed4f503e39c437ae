import { checkWrappable } from "../../core/decoding/nesting.ts";
import type { Family } from "../../core/family.ts";
import { PacketCode } from "./code.ts";
import { readPacketFormat } from "./format.ts";

export const PACKET_FAMILY: Family = {
  name: "packet",
  decoders: [],
  list: () => [
    {
      code: "packet:code=ccsds-tc512",
      summary: "any code with a CRC, interleaver, randomiser and sync word",
    },
  ],
  resolve(recipe, resolver) {
    if (recipe.name !== "packet") return undefined;
    const inner = checkWrappable(recipe, resolver.code(recipe.string("code")));
    return new PacketCode(recipe.text, inner, readPacketFormat(recipe, inner));
  },
};
