import type { RequestHandler } from "express";
import { collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { countAllIssued } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { countDueGrades } from "../db/outbox.js";

export type Observer = (operation: string | undefined, status: number | null, ms: number) => void;

const ofProcess = new Registry();
collectDefaultMetrics({ register: ofProcess });

export function createMetrics(db: Db): { observe: Observer; serve: RequestHandler } {
  const own = new Registry();
  const registers = [own];
  const requests = new Histogram({
    name: "quizmint_request_seconds",
    help: "The time that requests took.",
    labelNames: ["operation", "status"],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers,
  });
  const issued = new Gauge({ name: "quizmint_questionnaires", help: "In all ledgers of the database.", registers });
  const due = new Gauge({ name: "quizmint_grades_due", help: "Grades that wait to be sent to an LMS.", registers });
  return {
    observe: (operation = "other", status, ms) =>
      requests.observe({ operation, status: status ?? "aborted" }, ms / 1000),
    async serve(_request, response) {
      issued.set(await countAllIssued(db));
      due.set(await countDueGrades(db));
      response.type(own.contentType).send(await Registry.merge([ofProcess, own]).metrics());
    },
  };
}
