import { setImmediate } from "node:timers/promises";

const TURN_MS = 10;

/** Calls `work` for each item, and lets other requests run whenever it has had the thread for a turn. */
export async function eachWithPauses<T>(items: Iterable<T>, work: (item: T) => void): Promise<void> {
  let turnEnds = performance.now() + TURN_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < turnEnds) continue;
    await setImmediate();
    turnEnds = performance.now() + TURN_MS;
  }
}

/** Runs a generator to its end in turns, and gives what it returns. */
export async function runWithPauses<T>(steps: Generator<void, T>, onPause?: () => void): Promise<T> {
  for (;;) {
    const turnEnds = performance.now() + TURN_MS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < turnEnds);
    onPause?.();
    await setImmediate();
  }
}

/** The parts of a long text, joined into one piece for each turn. */
export async function* joinWithPauses(parts: Iterable<string>): AsyncGenerator<string> {
  let piece = "";
  let turnEnds = performance.now() + TURN_MS;
  for (const part of parts) {
    piece += part;
    if (performance.now() < turnEnds) continue;
    yield piece;
    await setImmediate();
    piece = "";
    turnEnds = performance.now() + TURN_MS;
  }
  if (piece !== "") yield piece;
}

export function linesWithPauses<T>(items: Iterable<T>, toLine: (item: T) => string): AsyncGenerator<string> {
  function* lines() {
    for (const item of items) yield `${toLine(item)}\n`;
  }
  return joinWithPauses(lines());
}
