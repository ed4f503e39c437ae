import type { JSX } from "preact";
import type { SizeReport } from "../../../generator/library/size.ts";
import type { Cost } from "../../worker/cost.ts";
import type { Structure } from "../../worker/structure.ts";
import type { ViewProps } from "../context.ts";
import { Card } from "../controls/card.tsx";
import { Refusal } from "../controls/fields.tsx";
import { count, counted, duration, memory } from "../format.ts";
import { useTask } from "../task.ts";

function Figure({
  name,
  value,
  children,
}: {
  name: string;
  value: string;
  children?: JSX.Element | string | undefined;
}): JSX.Element {
  return (
    <div class="figure">
      <dt>{name}</dt>
      <dd>
        <strong>{value}</strong>
        {children && <small>{children}</small>}
      </dd>
    </div>
  );
}

function Memory({
  name,
  bytes,
  room,
}: {
  name: string;
  bytes: number;
  room: number | undefined;
}): JSX.Element {
  const share = room === undefined ? 0 : bytes / room;
  return (
    <Figure name={name} value={`≈ ${count(bytes)} B`}>
      {room === undefined ? undefined : (
        <>
          <meter value={share} aria-label={`Share of the chip's ${name}`} />
          {share < 0.01 ? "under 1" : Math.round(100 * share)}% of {memory(room)}
        </>
      )}
    </Figure>
  );
}

function RoleCost({
  part: role,
  cost: { report, summaries },
}: {
  part: "encoder" | "decoder";
  cost: Cost;
}): JSX.Element | null {
  const size: SizeReport[typeof role] = report[role];
  if (size === undefined) return null;
  const { milliseconds, worstMilliseconds = 0, cycles } = size;
  const slower = milliseconds !== undefined && worstMilliseconds > 1.2 * milliseconds;
  return (
    <section class="role" aria-label={role}>
      <h3>{role === "encoder" ? "Encoder" : "Decoder"}</h3>
      <dl class="figures">
        <Memory name="Flash" bytes={size.flash} room={report.chip?.memory.flash} />
        <Memory name="RAM" bytes={size.ram} room={report.chip?.memory.ram} />
        <Figure
          name="Time a frame"
          value={`≈ ${milliseconds === undefined ? `${count(Number(cycles.toPrecision(2)))} cycles` : duration(milliseconds)}`}
        >
          {report.clock === undefined
            ? undefined
            : `at ${report.clock / 1e6} MHz${slower ? `; ${duration(worstMilliseconds)} at worst` : ""}`}
        </Figure>
      </dl>
      <p class="quiet">{summaries[role]}</p>
    </section>
  );
}

function Stages({ stages, messageBits }: { stages: Structure["stages"]; messageBits: number }): JSX.Element {
  return (
    <ol class="stages" aria-label="Stages, in the sender's order">
      <li class="end">
        <strong>message</strong>
        <small>{counted(messageBits, "bit")}</small>
      </li>
      {stages.map(({ stage, does, gives }, index) => (
        <li key={index}>
          <strong>{stage}</strong>
          <span>{does}</span>
          <small>gives {gives}</small>
        </li>
      ))}
      <li class="end">
        <strong>air</strong>
      </li>
    </ol>
  );
}

export function OverviewView({ active, chosen, catalogue, cost }: ViewProps): JSX.Element | null {
  const structure = useTask(
    "structure",
    active && chosen ? { code: chosen.subject.code, files: chosen.subject.files } : undefined,
  );
  if (chosen === undefined) return null;
  const { about, messageBits, sentBits } = chosen.summary;
  const { stages, matrix, facts } = structure.result?.output ?? {};
  const estimate = cost.problem === undefined ? cost.result?.output : undefined;
  const payload = catalogue?.payloadBytes;
  return (
    <>
      <Card
        title={<code>{chosen.subject.code}</code>}
        aside={<span class="quiet">{about}</span>}
        busy={structure.running}
      >
        <dl class="figures">
          <Figure name="Message, k" value={counted(messageBits, "bit")} />
          <Figure name="Sent, n" value={counted(sentBits, "bit")} />
          <Figure name="Rate, k/n" value={`${Number((messageBits / sentBits).toPrecision(3))}`} />
          {payload !== undefined && (
            <Figure
              name={`Payload of ${counted(payload, "byte")}`}
              value={counted(Math.ceil((8 * payload) / messageBits), "frame")}
            />
          )}
        </dl>
        {stages && structure.current && <Stages stages={stages} messageBits={messageBits} />}
        <Refusal message={structure.problem?.message} />
      </Card>
      <Card
        title={`Cost${estimate ? ` on ${estimate.report.target}` : ""}`}
        aside={<span class="badge">estimates</span>}
        busy={cost.running}
        stale={cost.running}
      >
        {estimate && (
          <>
            <RoleCost part="encoder" cost={estimate} />
            <RoleCost part="decoder" cost={estimate} />
            {estimate.report.notes.map((note) => (
              <p key={note} class="notice">
                {note}
              </p>
            ))}
            <p class="quiet">
              These are the planner's estimates for a build at -Os. <code>parityforge size</code> builds the C
              and measures it.
            </p>
          </>
        )}
        {cost.problem?.field && (
          <p class="notice">There is no estimate. The message beside the marked setting says why.</p>
        )}
        <Refusal message={cost.problem?.field ? undefined : cost.problem?.message} />
      </Card>
      {facts && (
        <Card title={matrix ? "Parity-check matrix H" : "Details"} stale={!structure.current}>
          {matrix && (
            <figure class="matrix">
              <img
                src={`data:image/svg+xml,${encodeURIComponent(matrix.svg)}`}
                alt={`The parity-check matrix of ${matrix.of}`}
              />
              <figcaption class="quiet">
                A row is a check, and a column a bit. The bits that a row marks must hold an even number of
                ones.
                {` ${matrix.of} has ${counted(matrix.rows, "row")}, ${counted(matrix.columns, "column")} and ${counted(matrix.ones, "mark")}.`}
              </figcaption>
            </figure>
          )}
          <dl class="facts">
            {facts.map(([name, value]) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        </Card>
      )}
    </>
  );
}
