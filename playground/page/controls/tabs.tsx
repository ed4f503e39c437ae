import type { JSX } from "preact";

interface TabsProps {
  /** Titles by name. */
  readonly tabs: Readonly<Record<string, string>>;
  readonly chosen: string;
  onChoose(name: string): void;
}

export function Tabs({ tabs, chosen, onChoose }: TabsProps): JSX.Element {
  const names = Object.keys(tabs);
  const move = (event: KeyboardEvent): void => {
    const at = names.indexOf(chosen);
    const to = { ArrowLeft: at - 1, ArrowRight: (at + 1) % names.length, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    onChoose(names.at(to) as string);
    document.getElementById(`tab-${names.at(to)}`)?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Jobs" onKeyDown={move}>
      {names.map((name) => (
        <button
          key={name}
          id={`tab-${name}`}
          type="button"
          role="tab"
          aria-selected={name === chosen}
          aria-controls={`view-${name}`}
          tabIndex={name === chosen ? 0 : -1}
          onClick={() => onChoose(name)}
        >
          {tabs[name]}
        </button>
      ))}
    </div>
  );
}
