import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { addressOf, type Files, readAddress, type Settings } from "./address.ts";

export interface Session {
  readonly settings: Settings;
  readonly files: Files;
  /** A step that Back undoes. */
  change(settings: Partial<Settings>, files?: Files): void;
  /** One of many small changes, such as those of a slider. Together they are one step. */
  adjust(settings: Partial<Settings>): void;
  /** What follows from the last step, and is part of it. */
  amend(settings: Partial<Settings>): void;
}

/** Browsers refuse a page that rewrites its address hundreds of times a minute. */
const SETTLE_MS = 350;

export function useSession(): Session {
  const [state, setState] = useState(() => readAddress(location.hash));
  const latest = useRef(state);

  const actions = useMemo(() => {
    let timer: number | undefined;
    let adjusting: string | undefined;
    const address = (): string => addressOf(latest.current.settings, latest.current.files);
    const settle = (): void => {
      clearTimeout(timer);
      timer = undefined;
      history.replaceState(null, "", address());
    };
    const apply = (settings: Partial<Settings>, files: Files = {}): void => {
      const old = latest.current;
      latest.current = { settings: { ...old.settings, ...settings }, files: { ...old.files, ...files } };
      setState(latest.current);
    };
    const change: Session["change"] = (settings, files) => {
      if (timer !== undefined) settle();
      const before = address();
      apply(settings, files);
      adjusting = undefined;
      if (address() !== before) history.pushState(null, "", address());
    };
    const adjust: Session["adjust"] = (settings) => {
      const keys = Object.keys(settings).join();
      if (keys !== adjusting) {
        change(settings);
      } else {
        apply(settings);
        clearTimeout(timer);
        timer = window.setTimeout(settle, SETTLE_MS);
      }
      adjusting = keys;
    };
    const amend: Session["amend"] = (settings) => {
      apply(settings);
      settle();
    };
    const follow = (): void => {
      clearTimeout(timer);
      timer = adjusting = undefined;
      latest.current = readAddress(location.hash, latest.current.files);
      setState(latest.current);
    };
    return { change, adjust, amend, follow };
  }, []);

  useEffect(() => {
    addEventListener("popstate", actions.follow);
    return () => removeEventListener("popstate", actions.follow);
  }, [actions]);

  return { ...state, ...actions };
}
