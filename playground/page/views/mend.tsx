import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Letter, Mending, MendStep } from "../../worker/mend.ts";
import type { ViewProps } from "../context.ts";
import { Card } from "../controls/card.tsx";
import { Field, Refusal, TextField } from "../controls/fields.tsx";
import { count, counted } from "../format.ts";
import { messageFor, useTask } from "../task.ts";
import { BitGrid } from "./bits.tsx";

/** A whole run plays in about this time, and what arrived stands longer than the rest. */
const PLAY_MS = 4000;
const SLOWEST_STEP_MS = 600;
const FIRST_STEP_MS = 900;

function Text({ name, letters }: { name: string; letters: readonly Letter[] }): JSX.Element {
  return (
    <div class="reading">
      <dt>{name}</dt>
      <dd>
        {letters.map(({ text, state }, index) =>
          state === "wrong" ? <mark key={index}>{text}</mark> : text,
        )}
      </dd>
    </div>
  );
}

function verdictOf({ outcome, iterates, steps }: Mending): string {
  if (outcome === "failed") return "Too much noise: the decoder says that it has failed.";
  if (outcome === "undetected") return "Too much noise: the message is wrong, and the decoder cannot tell.";
  const wrong = steps[0]?.wrongBits ?? 0;
  if (wrong === 0) return "No bit arrived wrong. Add some noise.";
  return `Mended ${counted(wrong, "wrong bit")}${iterates ? ` in ${counted(steps.length - 1, "iteration")}` : " in one pass"}.`;
}

function Player({ mending, active }: { mending: Mending; active: boolean }): JSX.Element {
  const { steps, iterates } = mending;
  const last = steps.length - 1;
  const moves = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  const [held, setHeld] = useState({ mending, step: 0, playing: moves });
  const { step, playing } = held.mending === mending ? held : { step: 0, playing: moves };
  const show = (to: number, goOn = false): void => setHeld({ mending, step: to, playing: goOn && to < last });

  useEffect(() => {
    if (!playing || !active) return undefined;
    const timer = setTimeout(
      () => show(step + 1, true),
      step === 0 ? FIRST_STEP_MS : Math.min(SLOWEST_STEP_MS, PLAY_MS / last),
    );
    return () => clearTimeout(timer);
  }, [mending, step, playing, active]);

  const [arrived, shown] = [steps[0], steps[step]] as [MendStep, MendStep];
  const name = step === 0 ? "Before decoding" : step === last ? "Decoded" : `Iteration ${step}`;
  const wrong = `${count(shown.wrongBits)} of ${counted(shown.beliefs.length, "bit")} wrong`;
  const most = Math.max(1, ...steps.map(({ wrongBits }) => wrongBits));
  return (
    <>
      <dl class="readings">
        <Text name="Arrived" letters={arrived.letters} />
        <Text name={name} letters={shown.letters} />
      </dl>
      <BitGrid beliefs={shown.beliefs} label={`${name}: ${wrong}`} />
      <ul class="legend">
        <li>
          <span class="key right" />
          right, and paler where unsure
        </li>
        <li>
          <span class="key wrong" />
          wrong
        </li>
        <li class="far">
          <strong>{wrong}</strong>
        </li>
      </ul>
      <div class="player">
        <button type="button" class="primary" onClick={() => show(step === last ? 0 : step, !playing)}>
          {playing ? "Pause" : step === last ? "Replay" : "Play"}
        </button>
        <button type="button" onClick={() => show((step + 1) % steps.length)}>
          Step
        </button>
        <div class="timeline">
          <svg viewBox={`0 0 ${steps.length} 1`} preserveAspectRatio="none" aria-hidden="true">
            {steps.map(({ wrongBits }, at) => {
              const height = 0.04 + (0.96 * wrongBits) / most;
              return (
                <rect
                  key={at}
                  class={at <= step ? "passed" : undefined}
                  x={at + 0.1}
                  y={1 - height}
                  width={0.8}
                  height={height}
                />
              );
            })}
          </svg>
          <input
            type="range"
            aria-label="Iteration"
            aria-valuetext={`${name}: ${wrong}`}
            min={0}
            max={last}
            value={step}
            onInput={({ currentTarget }) => show(currentTarget.valueAsNumber)}
          />
        </div>
      </div>
      <p class={`verdict ${step === last ? mending.outcome : "pending"}`} role="status">
        {step === last
          ? verdictOf(mending)
          : iterates
            ? "Each iteration, the checks tell each bit what the others say it should be."
            : "This decoder works in one pass."}
      </p>
      {arrived.letters.some(({ state }) => state === "unknown") && (
        <p class="quiet">
          A dot is a letter whose bits this code does not send as they are, so it cannot be read before
          decoding.
        </p>
      )}
    </>
  );
}

export function MendView({ session, active, chosen }: ViewProps): JSX.Element {
  const { message, ebn0, seed } = session.settings;
  const mend = useTask("mend", active && chosen ? { ...chosen.subject, message, ebn0, seed } : undefined);
  const mending = mend.result?.output;
  const ownField = ["message", "ebn0", "seed"].includes(mend.problem?.field ?? "");
  return (
    <>
      <Card title="Send a message through noise">
        <TextField
          label="Message"
          value={message}
          live
          message={messageFor("message", mend)}
          onChange={(text) => session.adjust({ message: text })}
        />
        <div class="row">
          <Field
            label="Noise"
            hint={`Eb/N0 is ${ebn0} dB.`}
            message={messageFor("ebn0", mend) ?? messageFor("seed", mend)}
            control={(wiring) => (
              <input
                {...wiring}
                type="range"
                min={-10}
                max={2}
                step={0.1}
                value={-Number(ebn0)}
                aria-valuetext={`Eb/N0 ${ebn0} dB`}
                onInput={({ currentTarget }) => session.adjust({ ebn0: `${-currentTarget.valueAsNumber}` })}
              />
            )}
          />
          <button
            type="button"
            onClick={() => session.change({ seed: `${((Number(seed) >>> 0) + 1) >>> 0}` })}
          >
            New noise
          </button>
        </div>
      </Card>
      <Card
        title="The decoder at work"
        aside={
          chosen &&
          mending && (
            <span class="quiet">
              {chosen.summary.decoder}, {counted(mending.frames, "frame")}
            </span>
          )
        }
        busy={mend.running}
        stale={mend.problem !== undefined}
      >
        <Refusal message={ownField ? undefined : mend.problem?.message} />
        {mending && <Player mending={mending} active={active} />}
      </Card>
    </>
  );
}
