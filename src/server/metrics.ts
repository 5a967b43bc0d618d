import type { RequestHandler } from "express";
import { collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { countAllIssued } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { countDueGrades } from "../db/outbox.js";

export type RequestObserver = (operation: string | undefined, status: number | null, ms: number) => void;

const processRegistry = new Registry();
collectDefaultMetrics({ register: processRegistry });

export function createMetrics(db: Db): { observe: RequestObserver; serve: RequestHandler } {
  const appRegistry = new Registry();
  const registers = [appRegistry];
  const requests = new Histogram({
    name: "quizmint_request_seconds",
    help: "How long requests took, in seconds.",
    labelNames: ["operation", "status"],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers,
  });
  const issued = new Gauge({
    name: "quizmint_questionnaires",
    help: "The number of questionnaires in all the ledgers of the database.",
    registers,
  });
  const due = new Gauge({
    name: "quizmint_grades_due",
    help: "The number of grades that are waiting to be sent to an LMS.",
    registers,
  });
  return {
    observe: (operation = "other", status, ms) =>
      requests.observe({ operation, status: status ?? "aborted" }, ms / 1000),
    async serve(_request, response) {
      issued.set(await countAllIssued(db));
      due.set(await countDueGrades(db));
      response.type(appRegistry.contentType).send(await Registry.merge([processRegistry, appRegistry]).metrics());
    },
  };
}
