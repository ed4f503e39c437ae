// The codes whose builds the prices are fitted to. A CODE alone stands for each plan of both roles, and one with
// options for each plan of its decoder. A new trait needs a case that has it, and one like it that does not.

const few = (decoder = {}) => ({ decoder: { iterations: 2, ...decoder } });
const each = (codes, ...options) => codes.flatMap((code) => options.map((given) => [code, given]));
const alone = (...codes) => codes.map((code) => [code]);
const encoders = (...codes) => each(codes, { role: "encoder" });

const MARKED = "marker:code=ccsds-tc128,spacing=9,markers=001+110";

const LDPC = [
  ...encoders(
    "ccsds-tc128",
    "mackay:n=96,m=48,j=3,seed=1",
    "tiny-ra:k=64,rate=1/2,j=4,seed=1",
    "gallager-cyclic",
    "ft8",
    "wifi-648-1/2",
    "staircase:k=100,rate=1/2,j=4,seed=1",
    "nr-bg2-z8",
    "ccsds-tc256",
    "ccsds-tc512",
    "ccsds-tc256:shorten=13",
    "mackay:n=504,m=252,j=3,seed=1",
    "peg:n=200,m=100,j=3,seed=1",
    "ft8:puncture=5",
    "tiny-ra:k=200,rate=1/2,j=4,seed=1",
    "tiny-ra:k=128,rate=1/2,j=3,seed=1,shorten=8",
    "qc-staircase:k=256,rate=1/2,z=32,j=4,seed=1",
    "wimax-576-2/3a",
    "qc:j=3,k=6,z=13,seed=1",
    "ccsds-tm1280",
    "ccsds-tm2048",
    "tiny-ra:k=256,rate=2/3,j=3,seed=1",
    "tiny-ra:k=1024,rate=1/2,j=4,seed=1",
    "ra:k=128,q=3,seed=1",
    "gallager:n=1008,j=4,k=8,seed=1",
    "dvbs2-16200-1/2",
  ),
  ...each(
    ["ccsds-tc128", "ft8", "ccsds-tc256:shorten=13"],
    few(),
    few({ bits: 4 }),
    few({ bits: 12 }),
    few({ schedule: "flooding" }),
    few({ normalise: 0.75 }),
    few({ offsets: [2, 0, 1] }),
    few({ levels: [0, 1, 3, 7] }),
    few({ posteriorBits: 16 }),
    few({ prior: 0.1 }),
    ...["sum-product", "gallager-a", "gallager-b", "bit-flip", "erasure"].map((decoder) => few({ decoder })),
  ),
  ...each(
    [
      "ccsds-tc512",
      "ccsds-tc256",
      "ccsds-tc256:shorten=13",
      "ccsds-tm1280",
      "wifi-648-1/2",
      "wimax-576-5/6:puncture=5",
      "qc:j=3,k=6,z=37,seed=1",
      "nr-bg2-z6:e=400",
    ],
    few({ decoder: "sliced-min-sum" }),
    few({ decoder: "gdbf" }),
  ),
];

const BLOCK = [
  ...alone(
    "bch:n=63,k=45",
    "bch:n=255,t=2",
    "bch:n=255,k=131",
    "bch:n=1023,t=4",
    "bch:n=255,t=8,erased=ff",
    "bch:n=255,t=8,length=any",
    "rs:n=15,k=11",
    "rs:n=63,k=51",
    "rs:n=255,k=239",
    "rs:n=32,k=24,depth=2",
    "rs:n=15,k=11,depth=2",
    "rs:n=40,k=32,length=any",
    "rs:n=40,k=32,puncture=3",
    "rs:n=300,k=292",
    "ccsds-rs",
  ),
  ...each(["rs:n=15,k=11", "bch:n=63,k=45", "rs:n=40,k=32"], { decoder: { decoder: "gmd" } }),
];

const CONVOLUTIONAL = [
  "conv:polys=7+5,bits=64",
  "conv-k7:bits=64",
  "ccsds-conv:bits=64",
  "conv-k7:bits=64,puncture=3/4",
  "conv:polys=7+5,bits=64,end=tail-biting",
  "conv-random:inputs=3,memory=4,seed=1,bits=60",
  "conv:polys=15+17+13,bits=512",
  "conv:polys=7+5,bits=64,end=stream",
];

const TRELLIS = [
  ...alone(
    ...CONVOLUTIONAL,
    "concat:outer=(rs:n=15,k=11),inner=(conv:polys=7+5)",
    "concat:outer=golay,inner=(conv:polys=7+5)",
  ),
  ...each([...CONVOLUTIONAL, "conv-k7", "conv:polys=247+371,bits=64"], {
    decoder: { decoder: "viterbi-narrow" },
  }),
  ...encoders("turbo:bits=64", "turbo:bits=128,rate=1/2"),
];

const FOUNTAINS = [
  "lt:k=50",
  "raptor:k=50",
  "lt:k=50,symbol-size=24",
  "raptor:k=50,symbol-size=24",
  "lt:k=50,symbol-size=1",
  "lt:k=50,systematic=yes",
  "lt:k=50,symbol-size=8,systematic=yes",
  "lt:k=300,symbol-size=300",
  "raptor:k=50,q=16",
  "lt:k=50,degrees=1:0.1+2:0.5+3:0.4",
  "lt:k=50,symbol-size=8,degrees=1:0.1+2:0.5+3:0.4",
  "lorawan-ts004-v1:fragments=50,size=20",
  "lorawan-ts004-v2:fragments=64,size=20",
];

const OTHERS = [
  ...each(
    FOUNTAINS,
    { role: "encoder" },
    { decoder: { decoder: "erasure" } },
    few({ decoder: "sum-product" }),
    few({ decoder: "majority" }),
  ),
  ...alone(
    "packet:code=ccsds-tc128",
    "packet:code=(repetition:n=3,blocks=32)",
    "packet:code=(rs:n=63,k=51)",
    "packet:code=golay,crc=0",
    "packet:code=ccsds-tc128,nrzm=yes",
    MARKED,
    "marker:code=(tiny-ra:k=128,rate=1/2)",
    "marker:code=ccsds-tc128,spacing=9,markers=001",
    "watermark:q=16,bits=6,n=40,m=20,columns=2:0.4+3:0.6,seed=1",
  ),
  ...encoders(
    "syndrome:code=ccsds-tc512",
    "syndrome:code=wifi-648-1/2",
    "syndrome:code=ft8",
    "doped-lt:n=60",
  ),
];

export const CASES = [...LDPC, ...BLOCK, ...TRELLIS, ...OTHERS];
