// Devices in the field hold these codes, so each CODE must send the same words in every release.
import { createHash } from "node:crypto";
import { test } from "vitest";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { Random } from "../../src/math/random.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { expectPinned } from "../support/pinned.ts";

/** Known answers hold the standards' words. Their ids are hashed in one way, so one of each shape will do. */
const OTHER_SIZES = /^(wimax-(?!576-1)|wifi-1[29]|nr-bg\d-z(?!6$)|dvbs2-(?!16200-1\/2)|ccsds-tm(?!1280))/;

const WITH_KEYS = [
  "ccsds-tc512:shorten=64,puncture=32",
  "nr-bg2-z52:filler=20,e=1000,qm=2,rv=2",
  "peg:n=200,m=100,j=3,girth=8,seed=7",
  "irregular:n=300,rate=1/2,lambda=2:0.25+3:0.31+10:0.44,seed=7",
  "tiny-ra:k=128,rate=1/3,seed=7",
  "ccsds-rs:depth=2",
  "conv-k7:bits=64,rate=3/4,end=tail-biting",
  "turbo:bits=100,rate=1/2",
  "packet:code=ccsds-tc256,preset=ccsds-tc,crc=32,nrzm=yes",
  "packet:code=ccsds-tc128,crc=8,sync=none",
  ...[..."ABCE"].map((letter) => `marker:code=${letter}`),
  "lt:k=100,degrees=soliton,systematic=yes",
  "raptor:k=100,symbol-size=4",
  "sparsifier:n=200,p1=0.2",
  "syndrome:code=ft8,crc=16",
];

function fingerprint(text) {
  const code = resolveCode(text);
  const codeword = new Uint8Array(byteLength(code.sentBits));
  code.createEncoder().encode(new Random(1).bits(code.messageBits), codeword);
  const hash = createHash("sha256").update(codeword).digest("hex").slice(0, 16);
  return `${text} ${code.messageBits} ${code.sentBits} id=${code.id.toString(16)} word=${hash}`;
}

test("every recipe and catalogue name gives the code that it always has", () => {
  const listed = FAMILIES.flatMap((family) => family.list().map(({ code }) => code));
  expectPinned("codes", [...listed.filter((code) => !OTHER_SIZES.test(code)), ...WITH_KEYS].map(fingerprint));
});
