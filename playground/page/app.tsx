import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { addressOf, filesIn } from "./address.ts";
import type { ViewProps } from "./context.ts";
import { CopyButton } from "./controls/copy.tsx";
import { Tabs } from "./controls/tabs.tsx";
import { useSession } from "./session.ts";
import { Setup } from "./setup.tsx";
import { useTask } from "./task.ts";
import { MendView } from "./views/mend.tsx";
import { OverviewView } from "./views/overview.tsx";
import { RatesView } from "./views/rates.tsx";
import { RecordingView } from "./views/recording.tsx";
import { SourceView } from "./views/source.tsx";

interface View {
  readonly title: string;
  readonly Body: (props: ViewProps) => JSX.Element | null;
  /** Whether it loads the generator. */
  readonly usesChip?: true;
}

const VIEWS: Readonly<Record<string, View>> = {
  code: { title: "Code and cost", Body: OverviewView, usesChip: true },
  rates: { title: "Error rates", Body: RatesView },
  mend: { title: "Mend a message", Body: MendView },
  recording: { title: "Decode a recording", Body: RecordingView },
  source: { title: "Emitted C", Body: SourceView, usesChip: true },
};

const TITLES = Object.fromEntries(Object.entries(VIEWS).map(([name, { title }]) => [name, title]));

/** A file that misses its target would otherwise take the page's place. */
function useNoStrayDrops(): void {
  useEffect(() => {
    const ignore = (event: DragEvent): unknown =>
      event.dataTransfer?.types.includes("Files") && event.preventDefault();
    addEventListener("dragover", ignore);
    addEventListener("drop", ignore);
  }, []);
}

export function App(): JSX.Element {
  const session = useSession();
  const { settings, files } = session;
  const { code, decoder, bits, iterations, payload, rate, chip, role } = settings;
  const view = Object.hasOwn(VIEWS, settings.view) ? settings.view : "code";
  const visited = useRef(new Set<string>()).current.add(view);
  useNoStrayDrops();

  const summary = useTask("summary", { code, files: filesIn(code, files), decoder, bits, iterations });
  const catalogue = useTask("catalogue", { payload, rate });
  const chosen = summary.result && { subject: summary.result.input, summary: summary.result.output };
  const cost = useTask("cost", chosen && VIEWS[view]?.usesChip && { ...chosen.subject, chip, role });
  const shared = { session, chosen, catalogue: catalogue.result?.output, cost };

  return (
    <>
      <header class="masthead">
        <h1>
          parityforge <span>playground</span>
        </h1>
        <p>Error-correcting codes for small chips. It all runs in this page, and nothing is uploaded.</p>
        <CopyButton label="Copy link" text={() => new URL(addressOf(settings, files), location.href).href} />
      </header>
      <div class="layout">
        <Setup
          session={session}
          summary={summary}
          catalogue={catalogue}
          cost={VIEWS[view]?.usesChip && cost}
        />
        <main>
          <Tabs tabs={TITLES} chosen={view} onChoose={(name) => session.change({ view: name })} />
          {summary.problem !== undefined && (
            <p class="notice">
              {chosen
                ? `The settings were refused, so this is still ${chosen.subject.code}.`
                : "The settings were refused. Correct the marked one to go on."}
            </p>
          )}
          {Object.entries(VIEWS).map(([name, { Body }]) => (
            <div
              key={name}
              id={`view-${name}`}
              role="tabpanel"
              aria-labelledby={`tab-${name}`}
              hidden={name !== view}
            >
              {visited.has(name) && <Body {...shared} active={name === view} />}
            </div>
          ))}
        </main>
      </div>
    </>
  );
}
