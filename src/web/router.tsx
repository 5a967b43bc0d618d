// Takes a request through the same steps for every page: session, access, form, action, view.
import { Router, type Request, type Response } from "express";
import type { Logger } from "pino";
import { isValidElement } from "preact";
import { findSessionUser } from "../access/sessions.js";
import { callerOf, type User } from "../access/users.js";
import type { Db } from "../db/client.js";
import { runOnce, type IdempotentRequest } from "../db/idempotency.js";
import { QuizmintError } from "../errors.js";
import { sendDownload } from "../http/download.js";
import { originOf } from "../http/origin.js";
import { errorHandler, STATUS_BY_CODE } from "../http/problems.js";
import type { ApiSettings } from "../http/settings.js";
import { getBankOfCode } from "../ledger/questionnaire.js";
import { hashToken } from "../tokens.js";
import { openCookies } from "./cookies.js";
import { fieldsOf, type Fields } from "./fields.js";
import { getOwnBank, requireOwnBank } from "./own-banks.js";
import { attempt, isRefusal, type BankPageRequest, type PageDefinition, type Redirect } from "./page.js";
import { pages } from "./pages/index.js";
import { Failure } from "./parts/layout.js";
import { withQuery } from "./paths.js";
import { trackProgress } from "./progress.js";
import { FORM_BYTES, queryOf, readForm } from "./read-form.js";
import { sendPage } from "./render-context.js";

export function createWeb(db: Db, settings: ApiSettings, log: Logger): Router {
  const router = Router();
  for (const page of pages) {
    const handle = (request: Request, response: Response) => serve(db, settings, page, request, response);
    router.get(page.path, handle);
    if (page.actions) router.post(page.path, handle);
  }
  router.use((request, _response, next) => {
    next(
      request.accepts(["json", "html"]) === "html"
        ? new QuizmintError("not-found", "There is no such page.")
        : "router",
    );
  });
  router.use(errorHandler(log, sendFailure));
  return router;
}

async function serve(
  db: Db,
  settings: ApiSettings,
  page: PageDefinition,
  request: Request,
  response: Response,
): Promise<void> {
  response.locals.operation = page.path;
  const cookies = openCookies(request, response, settings.publicUrl);
  const user = await findSessionUser(db, cookies.token());
  Object.assign(response.locals, { user, caller: user && callerOf(user) });
  const url = request.originalUrl;
  if (!user && page.access !== "anyone") {
    response.redirect(303, withQuery("/sign-in", { next: url === "/" ? undefined : url }));
    return;
  }
  if (page.access === "admin" && user?.role !== "admin")
    throw new QuizmintError("forbidden", "This page is for admins.");

  const params = request.params as Record<string, string>;
  const bank = user && (await bankOf(db, user, params));
  const isPost = request.method === "POST";
  const form = isPost
    ? await readForm(request, user ? FORM_BYTES.upload : FORM_BYTES.small)
    : fieldsOf(new URLSearchParams());
  if (isPost) cookies.refuseIfForged(form.raw("csrf"));

  const query = queryOf(request);
  const { onProgress, end } = trackProgress(db, user, (isPost ? form : query).text("progress"));
  if (!isPost) response.on("close", end);
  function idempotency(): IdempotentRequest {
    const key = idempotencyKeyOfForm(url, form);
    return { bankId: bank?.id ?? 0, caller: callerOf(user!).id, key, requestHash: key };
  }
  const visit = {
    ...{ db, settings, params, query, form, user, bank, onProgress, caller: user && callerOf(user) },
    ...{ origin: originOf(request, settings), address: request.ip ?? "", token: cookies.token() },
    idempotency,
    async once(work) {
      const encrypted = { ...idempotency(), sealWith: cookies.token() };
      return JSON.parse(
        (await runOnce(db, encrypted, async (tx) => JSON.stringify(await work(tx)))).answer,
      ) as Redirect;
    },
  } as BankPageRequest;

  const outcome = isPost ? await attempt(() => actionOf(page, form)(visit)) : undefined;
  const refusal = isRefusal(outcome) ? outcome : undefined;
  const shown = outcome && !isRefusal(outcome) ? outcome : await page.view(visit);
  if (isValidElement(shown)) {
    const scene = {
      url,
      user,
      csrf: cookies.csrf(),
      notice: cookies.takeNotice(),
      posted: isPost ? { form, refusal } : undefined,
    };
    sendPage(response.status(refusal ? STATUS_BY_CODE[refusal.code] : 200), shown, scene);
    return;
  }
  response.set("Cache-Control", "no-store");
  if (!("to" in shown)) return sendDownload(response, shown);
  if (shown.session) cookies.setToken(shown.session);
  if (shown.notice) cookies.setNotice(typeof shown.notice === "string" ? { text: shown.notice } : shown.notice);
  response.redirect(303, shown.to);
}

async function bankOf(db: Db, user: User, { bank, code }: Partial<Record<string, string>>) {
  if (bank !== undefined) return getOwnBank(db, user, bank);
  return code === undefined ? undefined : requireOwnBank(user, await getBankOfCode(db, code));
}

/** A button's own action counts before its form's. */
function actionOf({ actions = {} }: PageDefinition, form: Fields) {
  const name = form.text("do")?.split(" ")[0] ?? form.raw("form");
  if (Object.hasOwn(actions, name)) return actions[name]!;
  throw new QuizmintError("invalid-request", "This page has no such form.");
}

/** Each form has a token of its own, which with its values makes the key. */
function idempotencyKeyOfForm(url: string, form: Fields): string {
  const values = [...form.values].filter(([name]) => name !== "progress");
  return hashToken(JSON.stringify([url, values, form.files.map(({ filename, bytes }) => [filename, bytes.length])]));
}

function sendFailure(refusal: QuizmintError, response: Response): void {
  sendPage(response, <Failure refusal={refusal} />, {
    url: response.req.originalUrl,
    user: response.locals.user as User | undefined,
  });
}
