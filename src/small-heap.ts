import { setFlagsFromString } from "node:v8";

let running = 0;

/**
 * Runs work that holds much data for a short time. V8 lets a heap grow to several times its live data before it
 * collects garbage. While the work runs, the heaps of all threads grow by only a fifth.
 */
export async function withSmallHeap<T>(work: () => Promise<T>): Promise<T> {
  if (running++ === 0) setFlagsFromString("--heap-growing-percent=20");
  try {
    return await work();
  } finally {
    if (--running === 0) setFlagsFromString("--heap-growing-percent=0");
  }
}
