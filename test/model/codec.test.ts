import { expect, test } from "vitest";
import { createCodec, InputError } from "../../src/index.ts";
import { unpackBits } from "../../src/math/algebra/bits.ts";

const HAMMING = "7 3\n3 4\n2 2 3 2 1 1 1\n4 4 4\n1 3\n1 2\n1 2 3\n2 3\n1\n2\n3\n1 2 3 5\n2 3 4 6\n1 3 4 7\n";

test("a matrix file is given by its content", () => {
  const codec = createCodec("h.alist", { files: { "h.alist": HAMMING } });
  // MacKay's (7,4) code sends 1000 as 1000101.
  expect(codec.encode(Uint8Array.of(0b1000_1111))).toEqual(Uint8Array.of(0b1000_1010));
  expect(codec.decodeLlrs([1, 4, 4, 4, -4, 4, -4])).toMatchObject({ ok: true, message: Uint8Array.of(0x80) });
});

test("quantising rounds halves away from zero, and clips", () => {
  const codec = createCodec("ccsds-tc128", { llrScale: 2, llrMax: 20 });
  expect([...codec.quantise([0.24, 0.25, -0.25, -0.75, 11, -Infinity])]).toEqual([0, 1, -1, -2, 20, -20]);
});

test("stepping reaches what decode does", () => {
  const codec = createCodec("ccsds-tc128");
  const llr = codec.quantise(Array.from({ length: 128 }, (_, bit) => (bit % 13 === 0 ? -2 : 3)));
  const whole = codec.decode(llr);
  codec.decodeBegin(llr);
  const holds = Array.from({ length: whole.iterations }, () => codec.decodeStep());
  expect(holds.indexOf(true)).toBe(whole.iterations - 1);
  expect(codec.decodeFinish()).toEqual(whole.message);
});

test("receive takes a sample a symbol on PAM", () => {
  const codec = createCodec("gf-ldpc:q=16,n=40,m=20,j=2", { channel: "pam:snr=25" });
  const message = new Uint8Array(10).fill(0xa7);
  const levels = [...codec.encode(message)]
    .flatMap((byte) => [byte >> 4, byte & 15])
    .map((value) => 15 - 2 * value);
  expect(codec.receive(levels)).toMatchObject({ ok: true, message });
  expect(() => codec.receive(levels.slice(1))).toThrow(/length 39, but a frame takes 40/);
});

test.for(["packet:code=ccsds-tc128", "packet:code=ccsds-tc128,nrzm=yes", "marker:code=ccsds-tc128"])(
  "inside %s, the float decoder takes LLRs that would round to nothing",
  (code) => {
    const codec = createCodec(code, { decoder: "float" });
    const message = new Uint8Array(codec.messageBytes).fill(0x5c);
    const faint = Array.from(unpackBits(codec.encode(message), codec.sentBits), (bit) =>
      bit ? -0.05 : 0.05,
    );
    expect(codec.decodeLlrs(faint)).toMatchObject({ ok: true, message });
  },
);

test.for(["bch:n=63,t=3", "turbo:bits=40"])("a detector that would iterate runs once for %s", (code) => {
  const codec = createCodec(code, { channel: "piecewise-bsc:changes=20,flips=0.02,p=0.01" });
  expect(codec.receive(new Array(codec.sentBits).fill(1)).message.some(Boolean)).toBe(false);
});

test.for(["conv-k7", "gf-ldpc:q=4,n=40,m=20,j=2", "lt:k=20"])("%s takes a width, and holds to it", (code) => {
  expect(createCodec(code, { bits: 4 }).llrMax).toBe(7);
  expect(() => createCodec(code, { llrBits: 4, llrMax: 100 })).toThrow(/does not fit/);
});

test.for([
  [() => createCodec("ccsds-tc129"), /Did you mean "ccsds-tc128"/],
  [() => createCodec("ccsds-tc128", { iteration: 5 }), /unknown decoder option iteration/],
  [() => createCodec("ccsds-tc128", { bits: "6" }), /takes a number/],
  [() => createCodec("ccsds-tc128").encode(new Uint8Array(7)), /length 7, but a frame takes 8/],
  [() => createCodec("ccsds-tc128").decode(new Float32Array(128)), /Int8Array/],
  [() => createCodec("ccsds-tc128").quantise([1, Number.NaN]), /not a number/],
  [() => createCodec("ccsds-tc128").quantise(new Uint8Array(128).fill(1, 64)), /look like bits/],
])("misuse %# is an InputError that names the cause", ([call, message]) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
