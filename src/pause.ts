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
