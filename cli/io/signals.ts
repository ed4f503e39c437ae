import { constants } from "node:os";

/** Ctrl-C, `kill` or a service manager, and a closed terminal. */
export const STOP_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

const stop = new AbortController();

/** Aborted once a signal has ended the input. Its reason is the signal's name. */
export const inputStopped: AbortSignal = stop.signal;

/** Until the result is called, a stop signal goes to `listener` and does not end the process. */
export function catchStopSignals(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of STOP_SIGNALS) process.off(signal, listener);
  };
}

/** Until the result is called, a stop signal ends the input, so that the command can keep what it has. */
export function stopInputOnSignal(): () => void {
  return catchStopSignals((signal) => {
    process.exitCode = 128 + constants.signals[signal];
    stop.abort(signal);
  });
}

/** What `work` gives, or undefined as soon as the input is stopped. */
export function unlessStopped<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (inputStopped.aborted) giveUp();
    inputStopped.addEventListener("abort", giveUp);
    work.then(resolve, reject).finally(() => inputStopped.removeEventListener("abort", giveUp));
  });
}

/** Node cannot exit while it waits on a named pipe or a serial port, so the signal is left to end it. */
export function endIfStopped(): void {
  if (!inputStopped.aborted) return;
  const end = (): unknown =>
    process.stdout.writableLength === 0 && process.kill(process.pid, inputStopped.reason);
  setInterval(end, 200).unref();
}
