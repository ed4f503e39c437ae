import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Heard, HeardPacket } from "../../worker/recording.ts";
import { USUAL_DECODER } from "../address.ts";
import type { ViewProps } from "../context.ts";
import { Card } from "../controls/card.tsx";
import { Command, download } from "../controls/copy.tsx";
import { Drop } from "../controls/drop.tsx";
import { type Options, Refusal, SelectField } from "../controls/fields.tsx";
import { count, counted, memory } from "../format.ts";
import { messageFor, useTask } from "../task.ts";

const FORMATS: Options = {
  "": [["", "guess it"]],
  "Soft samples": [
    ["f32", "f32: 32-bit floats"],
    ["i8", "i8: signed bytes"],
    ["u8", "u8: bytes around 128"],
    ["llr", "llr: numbers as text"],
  ],
  Bits: [
    ["packed", "packed: eight to a byte"],
    ["unpacked", "unpacked: one to a byte"],
    ["bits", "bits: 0 and 1 as text"],
    ["hex", "hex: as text"],
  ],
};

const PAGE_PACKETS = 50;
const MOST_MARKS = 2000;

const hexOf = (payload: Uint8Array, gap: string): string =>
  Array.from(payload, (byte) => byte.toString(16).padStart(2, "0")).join(gap);

const textOf = (payload: Uint8Array): string =>
  Array.from(payload, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·")).join("");

function Packet({ packet, number }: { packet: HeardPacket; number: number }): JSX.Element {
  const { payload, position, corrected, inverted } = packet;
  const facts = [
    counted(payload.length, "byte"),
    position !== undefined && `at sample ${count(position)}`,
    corrected !== undefined && `${counted(corrected, "bit")} corrected`,
    inverted && "inverted",
  ];
  return (
    <li>
      <p class="quiet">
        <strong>{number}</strong> {facts.filter(Boolean).join(", ")}
      </p>
      <code class="as-text">{textOf(payload)}</code>
      <code class="as-hex">{hexOf(payload, " ")}</code>
    </li>
  );
}

/** Where the packets lie in the recording. */
function Strip({ packets, samples }: Heard): JSX.Element {
  const every = Math.ceil(packets.length / MOST_MARKS);
  return (
    <svg class="strip" viewBox={`0 0 ${samples} 1`} preserveAspectRatio="none" aria-hidden="true">
      {packets.map(({ position, length = 0 }, index) =>
        position === undefined || index % every !== 0 ? null : (
          <rect key={index} x={position} width={Math.max(0.96 * length, samples / 500)} height={1} />
        ),
      )}
    </svg>
  );
}

function Packets({ heard }: { heard: Heard }): JSX.Element {
  const [shown, setShown] = useState(PAGE_PACKETS);
  const { packets, name } = heard;
  const save = (): void =>
    download(`${name}.hex`, packets.map(({ payload }) => `${hexOf(payload, "")}\n`).join(""), "text/plain");
  return (
    <Card
      title={counted(packets.length, "packet")}
      aside={
        <button type="button" onClick={save}>
          Download as hex
        </button>
      }
    >
      <Strip {...heard} />
      <ol class="packets" aria-label="Packets">
        {packets.slice(0, shown).map((packet, index) => (
          <Packet key={index} packet={packet} number={index + 1} />
        ))}
      </ol>
      {packets.length > shown && (
        <button type="button" onClick={() => setShown(shown + PAGE_PACKETS)}>
          Show more
        </button>
      )}
    </Card>
  );
}

export function RecordingView({ session, active, chosen }: ViewProps): JSX.Element {
  const { settings, change } = session;
  const { format } = settings;
  const [dropped, setDropped] = useState<File>();
  const [attempt, setAttempt] = useState(0);
  const file = settings.recording === "example" ? "example" : dropped;
  const link = settings.link === "chosen" ? chosen?.subject : undefined;
  const ready = active && file !== undefined && (settings.link !== "chosen" || link !== undefined);
  const task = useTask("recording", ready ? { file, format, link, attempt } : undefined, file === undefined);
  const heard = task.current && task.problem === undefined ? task.result?.output : undefined;
  const [best, ...others] = heard?.links ?? [];
  const stopped = !task.running && task.problem === undefined && heard?.progress !== 1;
  const links: Options = {
    "": [
      ["", "find out which"],
      ["chosen", `the chosen one, ${settings.code}`],
    ],
  };
  const open = (opened: File): void => {
    setDropped(opened);
    change({ recording: "" });
  };

  return (
    <>
      <Card
        title="Find the packets in a recording"
        aside={
          <button type="button" onClick={() => change({ recording: "example", format: "", link: "" })}>
            Try an example
          </button>
        }
      >
        <Drop large onFiles={open}>
          <strong>Drop or choose a recording</strong>
          <small>
            {file instanceof File
              ? `${file.name}, ${memory(file.size)}`
              : "One sample a bit, after clock recovery, at any scale. It stays on this computer."}
          </small>
        </Drop>
        <Refusal
          message={messageFor("recording", task) ?? (task.problem?.field ? undefined : task.problem?.message)}
        />
        <div class="trio">
          <SelectField
            label="Format"
            value={format}
            options={FORMATS}
            message={messageFor("format", task)}
            onChange={(value) => change({ format: value })}
          />
          <SelectField
            label="Link"
            value={settings.link}
            options={links}
            message={messageFor("link", task)}
            onChange={(value) => change({ link: value })}
          />
        </div>
      </Card>
      {file !== undefined && task.problem === undefined && (
        <Card
          title={best ? <code>{best.code}</code> : stopped ? "Stopped" : "Trying each link"}
          busy={task.running}
          progress={heard?.progress}
          aside={
            <span class="actions">
              {best && best.code !== settings.code && (
                <button type="button" onClick={() => change({ code: best.code, ...USUAL_DECODER })}>
                  Choose this link
                </button>
              )}
              {(task.running || stopped) && (
                <button
                  type="button"
                  class="primary"
                  onClick={() => (stopped ? setAttempt(attempt + 1) : task.stop())}
                >
                  {stopped ? "Run again" : "Stop"}
                </button>
              )}
            </span>
          }
        >
          {heard && best && (
            <>
              <p role="status">
                {best.about}.{" "}
                {heard.progress === 1
                  ? `In ${counted(heard.samples, "sample")}, read as ${heard.format}, ${counted(heard.packets.length, "packet")} passed its checks.`
                  : "It is being searched for packets."}
              </p>
              {others.length > 0 && (
                <p class="quiet">
                  These fit too:{" "}
                  {others.map(({ code, frames }) => `${code} (${counted(frames, "packet")})`).join(", ")}.
                </p>
              )}
              {heard.notes.map((note) => (
                <p key={note} class="notice">
                  {note}
                </p>
              ))}
              {file !== "example" && <Command command={heard.command} />}
            </>
          )}
        </Card>
      )}
      {heard && heard.packets.length > 0 && <Packets heard={heard} />}
    </>
  );
}
