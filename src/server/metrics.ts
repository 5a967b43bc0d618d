import type { RequestHandler } from "express";
import { collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { countAllIssued, findBank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { countDueGrades } from "../db/outbox.js";
import { getCaller } from "../http/guards.js";

export type RequestObserver = (operation: string | undefined, status: number | null, ms: number) => void;

const processRegistry = new Registry();
collectDefaultMetrics({ register: processRegistry });

/** Counts what is in the given banks, or in all banks. Each request gets its own gauges, because keys see different totals. */
async function readTotals(db: Db, slugs: string[] | null): Promise<Registry> {
  const banks = slugs && (await Promise.all(slugs.map((slug) => findBank(db, slug)))).flatMap((bank) => bank ?? []);
  const registry = new Registry();
  const report = (name: string, help: string, value: number) =>
    new Gauge({ name, help, registers: [registry] }).set(value);
  report(
    "quizmint_questionnaires",
    "The number of questionnaires in the ledgers that this key may read.",
    banks ? banks.reduce((sum, bank) => sum + Number(bank.issuedCount), 0) : await countAllIssued(db),
  );
  report(
    "quizmint_grades_due",
    "The number of grades that are waiting to be sent to an LMS.",
    await countDueGrades(
      db,
      banks?.map(({ id }) => id),
    ),
  );
  return registry;
}

export function createMetrics(db: Db): { observe: RequestObserver; serve: RequestHandler } {
  const appRegistry = new Registry();
  const requests = new Histogram({
    name: "quizmint_request_seconds",
    help: "How long requests took, in seconds.",
    labelNames: ["operation", "status"],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers: [appRegistry],
  });
  return {
    observe: (operation = "other", status, ms) =>
      requests.observe({ operation, status: status ?? "aborted" }, ms / 1000),
    async serve(_request, response) {
      const { banks } = getCaller(response);
      const totals = await readTotals(db, banks);
      // The requests and the process's load come from all banks, so a key that is limited to some banks sees neither.
      const visible = banks ? totals : Registry.merge([processRegistry, appRegistry, totals]);
      response.type(visible.contentType).send(await visible.metrics());
    },
  };
}
