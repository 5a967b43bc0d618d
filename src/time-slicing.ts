// Splits long computations into time slices, so that the event loop can serve other requests in between.
import { setImmediate } from "node:timers/promises";

const TIME_SLICE_MS = 10;

/** Calls `work` for each item, and lets other requests run after each time slice. */
export async function forEachInTimeSlices<T>(items: Iterable<T>, work: (item: T) => void): Promise<void> {
  let sliceEnd = performance.now() + TIME_SLICE_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < sliceEnd) continue;
    await setImmediate();
    sliceEnd = performance.now() + TIME_SLICE_MS;
  }
}

/** Runs a generator to its end and returns its result. Other requests can run after each time slice. */
export async function runInTimeSlices<T>(steps: Generator<void, T>, onPause?: () => void): Promise<T> {
  for (;;) {
    const sliceEnd = performance.now() + TIME_SLICE_MS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < sliceEnd);
    onPause?.();
    await setImmediate();
  }
}

/** Joins the parts of a long text, and yields one chunk for each time slice. */
export async function* joinInTimeSlices(parts: Iterable<string>): AsyncGenerator<string> {
  let chunk = "";
  let sliceEnd = performance.now() + TIME_SLICE_MS;
  for (const part of parts) {
    chunk += part;
    if (performance.now() < sliceEnd) continue;
    yield chunk;
    await setImmediate();
    chunk = "";
    sliceEnd = performance.now() + TIME_SLICE_MS;
  }
  if (chunk !== "") yield chunk;
}

export function linesInTimeSlices<T>(items: Iterable<T>, toLine: (item: T) => string): AsyncGenerator<string> {
  function* lines() {
    for (const item of items) yield `${toLine(item)}\n`;
  }
  return joinInTimeSlices(lines());
}

/** Items that are in memory, or that are read as they are needed. */
export type Items<T> = Iterable<T> | AsyncIterable<T>;

/** Yields the same items, and lets other requests run after each time slice. An `await` alone does not let them. */
export async function* paceItems<T>(items: Items<T>): AsyncGenerator<T> {
  let sliceEnd = performance.now() + TIME_SLICE_MS;
  for await (const item of items) {
    yield item;
    if (performance.now() < sliceEnd) continue;
    await setImmediate();
    sliceEnd = performance.now() + TIME_SLICE_MS;
  }
}

const CHUNK_LENGTH = 64 * 1024;

/** Joins the parts of a file into chunks. A short file is one chunk, so its errors come before any of it is sent. */
export async function* joinIntoChunks(parts: Items<string>): AsyncGenerator<string> {
  let chunk = "";
  for await (const part of paceItems(parts)) {
    chunk += part;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk !== "") yield chunk;
}
