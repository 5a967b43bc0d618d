import express, { type Express, type RequestHandler } from "express";
import helmet from "helmet";
import type { Logger } from "pino";
import type { Caller } from "../access/roles.js";
import { createDocs } from "../api/docs.js";
import { createV1Router } from "../api/v1.js";
import type { Db } from "../db/client.js";
import { createDiskMonitor } from "../db/disk.js";
import { QuizmintError } from "../errors.js";
import { limitRate, requireKey } from "../http/guards.js";
import { errorHandler, sendProblem } from "../http/problems.js";
import type { ApiSettings } from "../http/settings.js";
import { createAssets } from "../web/assets.js";
import { createLti } from "../web/lti/router.js";
import { createWeb } from "../web/router.js";
import { quote } from "../wording.js";
import { createMetrics, type RequestObserver } from "./metrics.js";

/** `dataDir` is the folder of the embedded database, if that is in use. */
export function createApp(db: Db, settings: ApiSettings, log: Logger, dataDir?: string): Express {
  const app = express();
  app.set("etag", false);
  app.set("trust proxy", settings.proxies);
  // TLS is left to a reverse proxy. HSTS and upgrade-insecure-requests are off, because they would break a service that
  // is reached over plain HTTP.
  const directives = { upgradeInsecureRequests: null, styleSrc: ["'self'", "'unsafe-inline'"], fontSrc: ["'self'"] };
  app.use(helmet({ strictTransportSecurity: false, contentSecurityPolicy: { directives } }));
  const disk = createDiskMonitor(db, dataDir);
  app.locals.disk = disk;
  app.get("/healthz", async (_request, response) => {
    await disk.checkHealth();
    response.json({ status: "ok" });
  });
  const metrics = createMetrics(db);
  app.use(logRequests(log, metrics.observe));
  app.use("/v1", createV1Router(db, settings));
  app.get("/metrics", requireKey(db, settings), metrics.serve);
  app.use(limitRate(settings, "address"));
  app.use(createDocs());
  app.use("/assets", createAssets());
  app.use("/lti", createLti(db, settings, log));
  app.use(createWeb(db, settings, log));
  app.use((request) => {
    throw new QuizmintError("not-found", `There is nothing at ${quote(request.path)}. /docs lists the routes.`);
  });
  app.use(errorHandler(log, sendProblem));
  return app;
}

/**
 * Logs each request by the name of its operation. The URL is never logged, because it can contain a code, an index or a
 * candidate's name.
 */
function logRequests(log: Logger, observe: RequestObserver): RequestHandler {
  return ({ method }, response, next) => {
    const start = performance.now();
    response.on("close", () => {
      const { operation, caller } = response.locals as { operation?: string; caller?: Caller };
      const status = response.writableFinished ? response.statusCode : null;
      const ms = performance.now() - start;
      log.info({ method, operation, status, caller: caller?.id, ms: Math.round(ms) }, "request");
      observe(operation, status, ms);
    });
    next();
  };
}
