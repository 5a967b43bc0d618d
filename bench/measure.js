export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The milliseconds that one run of `work` takes. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function duration(ms) {
  const [value, unit] = ms >= 1000 ? [ms / 1000, "s"] : ms >= 1 ? [ms, "ms"] : [ms * 1000, "µs"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export const times = (ratio) => `${Number(ratio.toPrecision(3)).toLocaleString("en-US")}×`;

/** Prints a finding. With a requirement, also whether it holds. */
export function report(what, figures, required, holds) {
  const verdict = required === undefined ? "" : `  [${required}: ${holds ? "met" : "MISSED"}]`;
  console.log(`${what}: ${figures}${verdict}`);
  if (required !== undefined && !holds) process.exitCode = 1;
}

/**
 * The milliseconds that one call of each contender takes. They take turns, so that a busy machine slows all alike, and
 * each is given its median round. A contender gets the number of the call, to pick its input by.
 */
export function race(contenders, { rounds = 9, roundMs = 60 } = {}) {
  const entries = Object.entries(contenders).map(([name, call]) => ({ name, call, calls: 0, batch: 1, samples: [] }));
  for (let round = -2; round < rounds; round++) {
    for (const entry of entries) {
      const start = performance.now();
      for (let i = 0; i < entry.batch; i++) entry.call(entry.calls++);
      const each = (performance.now() - start) / entry.batch;
      entry.batch = Math.min(Math.ceil(roundMs / each), 1000 * entry.batch);
      if (round >= 0) entry.samples.push(each);
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, median(samples)]));
}
