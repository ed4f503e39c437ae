import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Curve } from "../../worker/curve.ts";
import { filesIn } from "../address.ts";
import type { ViewProps } from "../context.ts";
import { Card } from "../controls/card.tsx";
import { Command } from "../controls/copy.tsx";
import { type Options, Refusal, SelectField, TextField } from "../controls/fields.tsx";
import { count, errorRate } from "../format.ts";
import { messageFor, useTask } from "../task.ts";
import { MEASURES, MOST_SERIES, Plot, Swatch } from "./plot.tsx";

const FRAMES: Options = { "": [2e3, 2e4, 2e5, 2e6].map((frames) => [`${frames}`, count(frames)]) };

function Counts({ name, curve }: { name: string; curve: Curve }): JSX.Element {
  return (
    <>
      <table>
        <caption>
          <code>{name}</code>
        </caption>
        <thead>
          <tr>
            {["Eb/N0", "Frames", "Bad frames", "Frame error rate", "Bit error rate"].map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {curve.points
            .filter(({ frames }) => frames > 0)
            .map(({ at, frames, frameErrors, fer, ber }) => (
              <tr key={at}>
                <td>{at}</td>
                <td>{count(frames)}</td>
                <td>{frameErrors}</td>
                <td>{errorRate(fer)}</td>
                <td>{errorRate(ber)}</td>
              </tr>
            ))}
        </tbody>
      </table>
      <Command command={curve.command} />
    </>
  );
}

export function RatesView({ session, active, chosen, catalogue }: ViewProps): JSX.Element {
  const { settings, files, change } = session;
  const { at, frames } = settings;
  const measure = settings.measure === "ber" ? "ber" : "fer";
  const [attempt, setAttempt] = useState(0);
  const others = settings.compare
    .split("\n")
    .filter((code) => code !== "")
    .slice(0, MOST_SERIES - 1);
  const subjects = [chosen?.subject, ...others.map((code) => ({ code, files: filesIn(code, files) }))];
  const setOthers = (codes: readonly string[]): void =>
    change({ compare: codes.filter((code) => code !== "").join("\n") });

  // A worker for each place on the plot. Their number is fixed, so the hooks keep their order.
  const slots = Array.from({ length: MOST_SERIES }, (_, index) => {
    const subject = subjects[index];
    return useTask(
      "curve",
      active ? subject && { ...subject, at, frames, attempt } : undefined,
      active && !subject,
    );
  });
  const tasks = slots.slice(0, subjects.length);
  const curves = tasks.map(({ result, current }) => (current ? result?.output : undefined));
  const running = tasks.some((task) => task.running);
  const progress =
    curves.reduce((sum, curve, index) => sum + (tasks[index]?.running ? (curve?.progress ?? 0) : 1), 0) /
    tasks.length;
  const stopped = !running && tasks.some((task, index) => !task.problem && curves[index]?.progress !== 1);
  const series = subjects.map((subject, index) => ({
    name: subject?.code ?? "",
    points: curves[index]?.points ?? [],
  }));
  const ownMessage = (index: number): string | undefined => {
    const { field, message } = tasks[index]?.problem ?? {};
    return field === "at" || field === "frames" ? undefined : message;
  };
  const adding = useRef<HTMLDivElement>(null);

  return (
    <>
      <Card
        title="Error rates in Gaussian noise"
        busy={running}
        progress={progress}
        aside={
          <span class="actions">
            <span class="quiet" role="status">
              {running ? "Simulating" : stopped ? "Stopped" : "Finished"}
            </span>
            <button
              type="button"
              class="primary"
              onClick={() => (running ? tasks.map((task) => task.stop()) : setAttempt(attempt + 1))}
            >
              {running ? "Stop" : "Run again"}
            </button>
          </span>
        }
      >
        <Plot series={series} measure={measure} />
        <ul class="legend">
          {series.map(({ name }, index) => (
            <li key={index}>
              <Swatch index={index} />
              <code>{name}</code>
            </li>
          ))}
          <li>
            <svg class="swatch" viewBox="-14 -6 28 12" aria-hidden="true">
              <path class="uncoded" d="M-14 0h28" />
            </svg>
            no code
          </li>
        </ul>
        <p class="quiet">
          Lower and further left is better. Eb/N0 is the energy of a message bit over the noise's density, so
          each code pays for its own parity. Bars are 95% intervals.
        </p>
        <Refusal message={ownMessage(0)} />
      </Card>
      <Card title="Compare with">
        <div class="compared" ref={adding}>
          {others.map((code, index) => (
            <div key={index} class="row">
              <TextField
                label={`Code ${index + 2}`}
                value={code}
                list="known-codes"
                message={ownMessage(index + 1)}
                onChange={(text) => setOthers(others.with(index, text))}
              />
              <button
                type="button"
                aria-label={`Remove ${code}`}
                onClick={() => {
                  setOthers(others.toSpliced(index, 1));
                  [...(adding.current?.querySelectorAll("input") ?? [])].at(-1)?.focus();
                }}
              >
                Remove
              </button>
            </div>
          ))}
          {subjects.length < MOST_SERIES && (
            <TextField
              key="new"
              label="Add a code"
              value=""
              list="known-codes"
              placeholder="type or pick one, then press Enter"
              onChange={(text) => setOthers([...others, text])}
            />
          )}
        </div>
        <datalist id="known-codes">
          {catalogue &&
            [...catalogue.offers, ...catalogue.links, ...catalogue.named].map(({ code, summary }, index) => (
              <option key={index} value={code}>
                {summary}
              </option>
            ))}
        </datalist>
        <div class="trio">
          <TextField
            label="Eb/N0 points, dB"
            value={at}
            hint="first:step:last, or a list"
            message={messageFor("at", ...tasks)}
            onChange={(value) => change({ at: value })}
          />
          <SelectField
            label="Most frames a point"
            value={frames}
            options={FRAMES}
            hint="It also ends at 100 bad frames."
            message={messageFor("frames", ...tasks)}
            onChange={(value) => change({ frames: value })}
          />
          <SelectField
            label="Show"
            value={measure}
            options={{ "": Object.entries(MEASURES) }}
            onChange={(value) => change({ measure: value })}
          />
        </div>
        <details>
          <summary>Counts, and the commands that repeat them</summary>
          {curves.map(
            (curve, index) => curve && <Counts key={index} name={series[index]?.name ?? ""} curve={curve} />,
          )}
        </details>
      </Card>
    </>
  );
}
