import { setTimeout as sleep } from "node:timers/promises";
import { timed } from "../measure.js";

const PAUSE_MS = 100;

/** Issues one paper after another from a bank. Gives a function that stops it, and then gives its longest wait. */
function keepIssuing(api, slug) {
  let [isStopped, waitMs, error] = [false, 0, undefined];
  const loop = (async () => {
    while (!isStopped) {
      const issue = () => api.post(`/banks/${slug}/questionnaires`, { size: 5 }).catch((reason) => (error ??= reason));
      waitMs = Math.max(waitMs, await timed(issue));
      await sleep(PAUSE_MS);
    }
  })();
  return async () => {
    isStopped = true;
    await loop;
    return { waitMs, error };
  };
}

async function measureRun(entry, fixtures) {
  const { api, service } = fixtures;
  const prepared = await entry.prepare?.(fixtures);
  // The first issue after an edit reads the bank again. That wait belongs to the entry that edited it.
  await api.post("/banks/main/questionnaires", { size: 5 });
  await service.takeFigures();
  const stops = [prepared?.bank ?? "main", "other"].map((slug) => keepIssuing(api, slug));
  let error;
  const ms = await timed(() => entry.run(fixtures, prepared).catch((reason) => (error = reason)));
  await sleep(PAUSE_MS);
  const [sameBank, otherBank] = await Promise.all(stops.map((stop) => stop()));
  return {
    ...(await service.takeFigures()),
    ...{ ms, sameBankWaitMs: sameBank.waitMs, otherBankWaitMs: otherBank.waitMs },
    error: error ?? otherBank.error ?? sameBank.error,
  };
}

/** Runs an entry once. `smaller` is its result at the previous size. If the server dies, it is started again. */
export async function measureEntry(entry, fixtures, smaller) {
  const { service, size } = fixtures;
  const figures = await measureRun(entry, fixtures).catch((error) => ({ error }));
  await service.takeFigures();
  const { death } = service;
  if (death) await service.start();
  const growth = smaller?.ms &&
    !smaller.error && {
      time: figures.ms / smaller.ms,
      work: Math.max(1, ...entry.work.map((field) => size[field] / smaller.size[field])),
    };
  return { entry, size, ...figures, death, growth };
}
