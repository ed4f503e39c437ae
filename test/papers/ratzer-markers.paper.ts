// Ratzer 2003, ch. 7. His curves are not in our copy of the text, so this measures what he says of them.

import { joinChannel } from "../../src/channels/receiver.ts";
import { resolveChannel } from "../../src/channels/registry.ts";
import { hammingDistance } from "../../src/math/algebra/bits.ts";
import { Random } from "../../src/math/random.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { crossing } from "../support/waterfall.ts";

const WATERMARKS = {
  0.71: "watermark:q=16,bits=5,n=999,m=111,columns=2:0.4+3:0.6,seed=1",
  0.5: "watermark:q=16,bits=6,n=667,m=167,columns=2:0.4+3:0.6,seed=1",
};
const SERIAL = "indel:resync=serial";
const FIXED = { iterations: 100 };
const FLOAT = { decoder: "float", schedule: "layered", iterations: 100 };

/** In percent: the probability at which half the frames are lost. */
function limit(code, channel, near, decoder = FIXED, frames = 24) {
  const text = code.length === 1 ? `marker:code=${code}` : code;
  return 100 * crossing(text, channel, { from: near / 100, step: (0.06 * near) / 100, frames, decoder });
}

/**
 * Frames that slip by a whole marker, which leaves over 50 message bits wrong. As in his equation 7.6, and in a
 * stream, the receiver is not told where a frame ends. Where it is, a frame must slip twice.
 */
function slips(letter) {
  const code = resolveCode(`marker:code=${letter}`);
  const channel = resolveChannel(`${SERIAL},p=0.014`, code);
  const [random, encoder] = [new Random(1), code.createEncoder()];
  const [send, receive] = [
    channel.open(random),
    joinChannel(channel, code.createDecoder(FIXED), code.sentBits),
  ];
  const [frame, decoded] = [new Uint8Array(code.sentBits / 8), new Uint8Array(code.messageBits / 8)];
  let count = 0;
  for (let sent = 0; sent < 1500; sent++) {
    const message = random.bits(code.messageBits);
    encoder.encode(message, frame);
    const arrived = send(frame).samples;
    const samples = new Float32Array(channel.lengths.most).map(
      (_, at) => arrived[at] ?? 1 - 2 * random.below(2),
    );
    receive({ samples, slack: { before: 0, after: samples.length } }, decoded);
    count += Number(hammingDistance(message, decoded) > 50);
  }
  return count;
}

export default async function (report) {
  const percent = (what, value, goal = {}) => {
    report({ what, value, unit: "%", ...goal });
    return value;
  };
  const high = percent(
    "watermark, R = 0.71: half lost at ins = del =",
    limit(WATERMARKS[0.71], "indel", 0.45),
  );
  for (const code of "AB")
    percent(`code ${code}, serial`, limit(code, SERIAL, 0.6), { atLeast: high, note: "beats the watermark" });
  const low = percent("watermark, R = 0.5", limit(WATERMARKS[0.5], "indel", 2.5));
  const [serial, iterative] = [{}, {}];
  for (const code of "CDE") {
    serial[code] = percent(
      `code ${code}, serial`,
      limit(code, SERIAL, 2.6),
      code === "C"
        ? {}
        : {
            atLeast: low,
            held: code === "D" ? [2.29, 0.03] : undefined,
            note: "he has it beat the watermark",
          },
    );
    iterative[code] = percent(`code ${code}, iterative`, limit(code, "indel", 3.8), {
      atLeast: serial[code],
      note: "beats serial",
    });
  }
  report({ what: "E over D, serial", value: serial.E / serial.D, atLeast: 1 });
  report({
    what: "D over E, iterative",
    value: iterative.D / iterative.E,
    atLeast: 1,
    note: "the ranking is reversed",
  });

  const [fixed, random] = ["C", "D"].map(slips);
  report({
    what: "code C, serial at 1.4%, end unknown: slips in 1,500 frames",
    value: fixed,
    atLeast: 3,
    note: "the floor of identical markers",
  });
  report({ what: "code D, likewise", value: random, atMost: 0 });

  for (const [code, near, bound] of [
    ["A", 2, 5.09],
    ["B", 2, 5.09],
    ["D", 8, 11],
    ["E", 8, 11],
  ]) {
    percent(`code ${code}, deletions only, serial`, limit(code, "deletion:resync=serial", 0.75 * near));
    percent(`code ${code}, deletions only, iterative`, limit(code, "deletion", near), {
      note: `the Shannon limit is at least ${bound}%`,
    });
  }

  const behind = (what, own, float) =>
    percent(`${what}: fixed point behind float`, 100 * (1 - own / float), { atMost: 5 });
  behind("code D, serial", serial.D, limit("D", SERIAL, 2.6, FLOAT));
  behind("code D, iterative", iterative.D, limit("D", "indel", 3.8, FLOAT));
  behind("watermark, R = 0.5", low, limit(WATERMARKS[0.5], "indel", 2.5, { ...FIXED, decoder: "float" }));
}
