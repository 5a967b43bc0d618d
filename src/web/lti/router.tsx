import { Router, type RequestHandler } from "express";
import type { Logger } from "pino";
import type { Db } from "../../db/client.js";
import { originOf } from "../../http/origin.js";
import { errorHandler } from "../../http/problems.js";
import type { ApiSettings } from "../../http/settings.js";
import { LIMITS } from "../../limits.js";
import { publicKeys } from "../../lti/signing-keys.js";
import { queryOf, readForm } from "../read-form.js";
import { serveLinking } from "./deep-linking.js";
import { FrameMessage, sendFrame } from "./frame.js";
import { serveInstructor } from "./instructor.js";
import { deepLinkingSessions, instructorSessions, studentSessions, type LtiRequest } from "./launch-sessions.js";
import { launch, logIn, register } from "./launch.js";
import { serveStudent } from "./student.js";

/** These would keep our pages out of an LMS's frame, or from speaking to it. */
const SAME_ORIGIN_HEADERS = ["X-Frame-Options", "Cross-Origin-Opener-Policy", "Cross-Origin-Resource-Policy"];

export function createLti(db: Db, settings: ApiSettings, log: Logger): Router {
  const handlerOf =
    (serve: (call: LtiRequest) => Promise<void>): RequestHandler =>
    async (request, response) => {
      response.locals.operation = `lti ${serve.name}`;
      const form = request.method === "POST" ? await readForm(request, LIMITS.jsonBytes) : undefined;
      await serve({
        db,
        settings,
        request,
        response,
        form,
        query: queryOf(request),
        origin: originOf(request, settings),
      });
    };

  const router = Router();
  router.use((_request, response, next) => {
    for (const name of SAME_ORIGIN_HEADERS) response.removeHeader(name);
    response.set("Cache-Control", "no-store");
    next();
  });
  router.get("/jwks", async (_request, response) => void response.json(await publicKeys(db)));
  router.get("/register/:token", handlerOf(register));
  router.post("/launch", handlerOf(launch));
  const pages = {
    "/login": logIn,
    [deepLinkingSessions.route]: serveLinking,
    [studentSessions.route]: serveStudent,
    [instructorSessions.route]: serveInstructor,
  };
  for (const [path, serve] of Object.entries(pages)) router.route(path).get(handlerOf(serve)).post(handlerOf(serve));
  router.use(
    errorHandler(log, ({ message }, response) =>
      sendFrame(response, <FrameMessage title="That did not work" text={message} />),
    ),
  );
  return router;
}
