import { duration, report, times } from "../measure.js";
import { HEAP_MEGABYTES } from "./service.js";

const MAX_WAIT_MS = 500;
/** Each entry runs once, so its time is noisy. A shorter run is not judged, and a longer one gets a margin. */
const [MIN_JUDGED_MS, GROWTH_MARGIN] = [1000, 2];

const REQUIREMENTS = {
  [`Nothing dies in a heap of ${HEAP_MEGABYTES} MB`]: ({ death }) => death,
  "Every request succeeds": ({ error, death }) => !death && error?.message,
  [`Time grows at most ${GROWTH_MARGIN}× as fast as the work`]: ({ ms, growth }) =>
    ms > MIN_JUDGED_MS &&
    growth?.time > GROWTH_MARGIN * growth?.work &&
    `${times(growth.time)} for ${times(growth.work)}`,
  [`No turn of the event loop takes over ${duration(MAX_WAIT_MS)} of processor time`]: ({ blockMs }) =>
    blockMs > MAX_WAIT_MS && duration(blockMs),
  [`The other bank's client never waits over ${duration(MAX_WAIT_MS)}`]: ({ otherBankWaitMs }) =>
    otherBankWaitMs > MAX_WAIT_MS && duration(otherBankWaitMs),
};

const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;

export function printResult(result) {
  const { entry, death, error, ms, cpuMs, growth, blockMs, heapBytes, residentBytes } = result;
  if (death) return console.log(`${entry.name}: THE SERVER DIED (${death})`);
  if (error) return console.log(`${entry.name}: FAILED (${error.message})`);
  const figures = [
    `${duration(ms)}, server ${duration(cpuMs)}`,
    ...(growth ? [`${times(growth.time)} the time for ${times(growth.work)} the work`] : []),
    `heap ${megabytes(heapBytes)} of ${megabytes(residentBytes)} resident`,
    `longest turn ${duration(blockMs)}`,
    `waits ${duration(result.sameBankWaitMs)} same bank, ${duration(result.otherBankWaitMs)} other`,
  ];
  console.log(`${entry.name}: ${figures.join("; ")}`);
}

export function printSummary(results) {
  console.log("");
  for (const [requirement, findMiss] of Object.entries(REQUIREMENTS)) {
    const misses = results.filter(findMiss);
    report(requirement, `${results.length - misses.length} of ${results.length}`, "all", misses.length === 0);
    for (const result of misses) console.log(`  ${result.entry.name}, ${result.size.name}: ${findMiss(result)}`);
  }
}
