// Takes a request through the same steps for every route: key, rate, access, parsing, the call, the answer.
import { Router, type Request, type Response } from "express";
import { z } from "zod";
import { requireAllBanks, requireBank, requirePermission, type Caller } from "../access/roles.js";
import { getBank, type Bank } from "../banks/banks.js";
import { shareReads } from "../db/batching.js";
import type { Db } from "../db/client.js";
import { runOnce } from "../db/idempotency.js";
import { QuizmintError } from "../errors.js";
import { sendDownload } from "../http/download.js";
import { callerOf, limitRate, requireKey } from "../http/guards.js";
import { originOf } from "../http/origin.js";
import type { ApiSettings } from "../http/settings.js";
import { getBankOfCode } from "../ledger/questionnaire.js";
import { parse } from "../validation.js";
import { readJson, readUpload } from "./body.js";
import { readIdempotency } from "./idempotency.js";
import { uploadSchema, type AnyCall, type ParsedCall, type Route } from "./route.js";
import { routes } from "./routes/index.js";

const readBank = shareReads(getBank);
const noQuerySchema = z.strictObject({});

export function createV1(db: Db, settings: ApiSettings): Router {
  const router = Router();
  router.use(requireKey(db, settings), limitRate(settings, "key"));

  for (const path of new Set(routes.map((route) => route.path))) {
    const served = routes.filter((route) => route.path === path);
    const resource = router.route(path.replace(/\{(\w+)\}/g, ":$1"));
    for (const route of served)
      resource[route.method]((request, response) => serve(db, settings, route, request, response));
    resource.all((request, response) => {
      const allowed = served.map(({ method }) => method.toUpperCase()).join(", ");
      response.set("Allow", allowed);
      throw new QuizmintError("method-not-allowed", `/v1${path} takes ${allowed}, not ${request.method}.`);
    });
  }
  return router;
}

async function serve(db: Db, settings: ApiSettings, route: Route, request: Request, response: Response): Promise<void> {
  response.locals.operation = route.name;
  const parsed = await readCall(db, route, request, response);
  const call: AnyCall = {
    ...parsed,
    settings,
    origin: originOf(request, settings),
    idempotency: readIdempotency(route, request, parsed),
    markReplayed: () => response.set("Idempotent-Replayed", "true"),
  };
  if ("mediaTypes" in route) return sendDownload(response, await route.handle(call));

  const handle = async (tx: Db) => JSON.stringify(await route.handle({ ...call, db: tx }));
  async function handleOnce(): Promise<string> {
    if (!call.idempotency || route.idempotent === "by-handler") return handle(db);
    const { answer, replayed } = await runOnce(db, call.idempotency, handle);
    if (replayed) call.markReplayed();
    return answer;
  }
  const reply = await (route.queue?.(call, handleOnce) ?? handleOnce());
  response
    .status(route.status ?? 200)
    .type("json")
    .send(reply);
}

/** Access comes first, so that no body is read for a caller who may not send it. */
async function readCall(db: Db, route: Route, request: Request, response: Response): Promise<ParsedCall> {
  const caller = callerOf(response);
  const params = request.params as Partial<Record<string, string>>;
  requirePermission(caller, route.permission);
  if (route.allBanks) requireAllBanks(caller);
  const bank = await bankOf(db, caller, params);
  const query = parse(route.query ?? noQuerySchema, request.query, "the query");
  const read = route.body === uploadSchema ? readUpload : readJson;
  const body = route.body && parse(route.body, await read(request, response), "the body");
  return { db, caller, bank, params, query, body };
}

async function bankOf(db: Db, caller: Caller, params: Partial<Record<string, string>>): Promise<Bank | undefined> {
  if (params.bank !== undefined) {
    requireBank(caller, params.bank);
    return readBank(db, params.bank);
  }
  if (params.code === undefined) return undefined;
  const bank = await getBankOfCode(db, params.code);
  requireBank(caller, bank.slug);
  return bank;
}
