import type { ComponentChildren, JSX } from "preact";

interface CardProps {
  readonly title: ComponentChildren;
  /** At the other end of the title's line. */
  readonly aside?: ComponentChildren;
  /** While it is busy, the share of the work that is done, where that is known. */
  readonly progress?: number | undefined;
  readonly busy?: boolean;
  /** Set where what it shows is for earlier settings. */
  readonly stale?: boolean;
  readonly children: ComponentChildren;
}

export function Card({
  title,
  aside,
  progress,
  busy = false,
  stale = false,
  children,
}: CardProps): JSX.Element {
  return (
    <section class={stale ? "card stale" : "card"} aria-busy={busy}>
      {busy &&
        (progress === undefined ? (
          <div class="working" role="progressbar" aria-label="Working" />
        ) : (
          <progress aria-label="Progress" value={progress} />
        ))}
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}
