// Loaded into the server. It finds the longest turn of the event loop, in the processor time of the main thread. Unlike a
// client's wait, that hardly grows when other programs keep the machine busy.
import { existsSync, readFileSync } from "node:fs";
import { getHeapStatistics } from "node:v8";
import { isMainThread } from "node:worker_threads";

const THREAD_STATISTICS = "/proc/thread-self/schedstat";

function processMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Only Linux gives the time of one thread. Elsewhere the figure includes the other threads, so it can be too high. */
const threadMs = existsSync(THREAD_STATISTICS)
  ? () => parseInt(readFileSync(THREAD_STATISTICS, "latin1"), 10) / 1e6
  : processMs;

if (isMainThread && process.send) {
  const reset = () => ({ blockMs: 0, heapBytes: 0, residentBytes: 0, startMs: processMs() });
  let [peaks, lastMs] = [reset(), threadMs()];
  function sample() {
    const nowMs = threadMs();
    peaks.blockMs = Math.max(peaks.blockMs, nowMs - lastMs);
    peaks.heapBytes = Math.max(peaks.heapBytes, getHeapStatistics().used_heap_size);
    peaks.residentBytes = Math.max(peaks.residentBytes, process.memoryUsage.rss());
    lastMs = nowMs;
  }
  setInterval(sample, 10).unref();
  // Each message asks for the figures since the previous one.
  process.on("message", () => {
    sample();
    process.send({ ...peaks, cpuMs: processMs() - peaks.startMs });
    peaks = reset();
  });
  process.channel.unref();
}
