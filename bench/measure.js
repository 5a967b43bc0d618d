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
