// Takes every API request through the same steps: authenticate, limit the rate, check access, parse, run the handler,
// and reply.
import { Router, type Request, type Response } from "express";
import { z } from "zod";
import { requireAllBanks, requireBank, requirePermission, type Caller } from "../access/roles.js";
import { getBank, type Bank } from "../banks/banks.js";
import { shareReads } from "../db/batching.js";
import type { Db } from "../db/client.js";
import { runOnce } from "../db/idempotency.js";
import { QuizmintError } from "../errors.js";
import { sendDownload } from "../http/download.js";
import { getCaller, limitRate, requireKey } from "../http/guards.js";
import { getOrigin } from "../http/origin.js";
import { sendJson } from "../http/send-json.js";
import type { ApiSettings } from "../http/settings.js";
import { getBankOfCode } from "../ledger/questionnaire.js";
import { parse } from "../validation.js";
import { readJson, readUpload } from "./body.js";
import { readIdempotency } from "./idempotency.js";
import { uploadSchema, type AnyRouteContext, type ParsedRequest, type Route } from "./route.js";
import { routes } from "./routes/index.js";

const readBank = shareReads(getBank);
const noQuerySchema = z.strictObject({});

export function createV1Router(db: Db, settings: ApiSettings): Router {
  const router = Router();
  router.use(requireKey(db, settings), limitRate(settings, "key"));

  for (const path of new Set(routes.map((route) => route.path))) {
    const routesOfPath = routes.filter((route) => route.path === path);
    const resource = router.route(path.replace(/\{(\w+)\}/g, ":$1"));
    for (const route of routesOfPath)
      resource[route.method]((request, response) => serve(db, settings, route, request, response));
    resource.all((request, response) => {
      const allowed = routesOfPath.map(({ method }) => method.toUpperCase()).join(", ");
      response.set("Allow", allowed);
      throw new QuizmintError("method-not-allowed", `/v1${path} takes ${allowed}, not ${request.method}.`);
    });
  }
  return router;
}

async function serve(db: Db, settings: ApiSettings, route: Route, request: Request, response: Response): Promise<void> {
  response.locals.operation = route.name;
  const parsed = await parseRequest(db, route, request, response);
  const context: AnyRouteContext = {
    ...parsed,
    settings,
    origin: getOrigin(request, settings),
    idempotency: readIdempotency(route, request, parsed),
    markReplayed: () => response.set("Idempotent-Replayed", "true"),
  };
  if ("mediaTypes" in route) return sendDownload(response, await route.handle(context));

  const handle = async (tx: Db) => await route.handle({ ...context, db: tx });
  const inQueue = <T>(work: () => Promise<T>) => route.queue?.(context, work) ?? work();
  const { idempotency } = context;
  if (!idempotency || route.idempotent === "by-handler") {
    const reply = await inQueue(() => handle(db));
    return sendJson(response.status(route.status ?? 200), reply);
  }
  const { answer, replayed } = await inQueue(() =>
    runOnce(db, idempotency, async (tx) => JSON.stringify(await handle(tx))),
  );
  if (replayed) context.markReplayed();
  response
    .status(route.status ?? 200)
    .type("json")
    .send(answer);
}

/** Checks access, then parses the request. Access is checked first, so that an unauthorised body is never read. */
async function parseRequest(db: Db, route: Route, request: Request, response: Response): Promise<ParsedRequest> {
  const caller = getCaller(response);
  const params = request.params as Partial<Record<string, string>>;
  requirePermission(caller, route.permission);
  if (route.allBanks) requireAllBanks(caller);
  const bank = await loadBankOfPath(db, caller, params);
  const query = parse(route.query ?? noQuerySchema, request.query, "the query");
  const read = route.body === uploadSchema ? readUpload : readJson;
  const body = route.body && parse(route.body, await read(request, response), "the body");
  return { db, caller, bank, params, query, body };
}

async function loadBankOfPath(
  db: Db,
  caller: Caller,
  params: Partial<Record<string, string>>,
): Promise<Bank | undefined> {
  if (params.bank !== undefined) {
    requireBank(caller, params.bank);
    return readBank(db, params.bank);
  }
  if (params.code === undefined) return undefined;
  const bank = await getBankOfCode(db, params.code);
  requireBank(caller, bank.slug);
  return bank;
}
