import { Router, type RequestHandler } from "express";
import type { Logger } from "pino";
import type { Db } from "../../db/client.js";
import { getOrigin } from "../../http/origin.js";
import { errorHandler } from "../../http/problems.js";
import type { ApiSettings } from "../../http/settings.js";
import { LIMITS } from "../../limits.js";
import { publicKeys } from "../../lti/signing-keys.js";
import { readForm, readQuery } from "../read-form.js";
import { wordForPage } from "../wording.js";
import { serveDeepLinking } from "./deep-linking.js";
import { FrameMessage, sendFramedPage } from "./frame.js";
import { serveInstructor } from "./instructor.js";
import { deepLinkingSessions, instructorSessions, studentSessions, type LtiRequest } from "./launch-sessions.js";
import { launch, logIn, register } from "./launch.js";
import { serveStudent } from "./student.js";

/** These security headers would stop an LMS from framing the pages, or stop the pages from sending messages to it. */
const SAME_ORIGIN_HEADERS = ["X-Frame-Options", "Cross-Origin-Opener-Policy", "Cross-Origin-Resource-Policy"];

export function createLti(db: Db, settings: ApiSettings, log: Logger): Router {
  const createHandler =
    (serve: (ltiRequest: LtiRequest) => Promise<void>): RequestHandler =>
    async (request, response) => {
      response.locals.operation = `lti ${serve.name}`;
      const form = request.method === "POST" ? await readForm(request, LIMITS.jsonBytes) : undefined;
      await serve({
        db,
        settings,
        request,
        response,
        form,
        query: readQuery(request),
        origin: getOrigin(request, settings),
      });
    };

  const router = Router();
  router.use((_request, response, next) => {
    for (const name of SAME_ORIGIN_HEADERS) response.removeHeader(name);
    response.set("Cache-Control", "no-store");
    next();
  });
  router.get("/jwks", async (_request, response) => void response.json(await publicKeys(db)));
  router.get("/register/:token", createHandler(register));
  router.post("/launch", createHandler(launch));
  const pages = {
    "/login": logIn,
    [deepLinkingSessions.route]: serveDeepLinking,
    [studentSessions.route]: serveStudent,
    [instructorSessions.route]: serveInstructor,
  };
  for (const [path, serve] of Object.entries(pages))
    router.route(path).get(createHandler(serve)).post(createHandler(serve));
  router.use(
    errorHandler(log, (error, response) =>
      sendFramedPage(response, <FrameMessage title="Quizmint could not do this" text={wordForPage(error)} />),
    ),
  );
  return router;
}
