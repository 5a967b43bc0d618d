// Handles every page in the same steps: find the session, check access, read the form, run the action, render the view.
import { Router, type Request, type Response } from "express";
import type { Logger } from "pino";
import { isValidElement } from "preact";
import { findSessionUser } from "../access/sessions.js";
import { toCaller, type User } from "../access/users.js";
import type { Db } from "../db/client.js";
import { runOnce, type IdempotentRequest } from "../db/idempotency.js";
import { QuizmintError } from "../errors.js";
import { sendDownload } from "../http/download.js";
import { getOrigin } from "../http/origin.js";
import { errorHandler, STATUS_BY_CODE } from "../http/problems.js";
import type { ApiSettings } from "../http/settings.js";
import { getBankOfCode } from "../ledger/questionnaire.js";
import { hashToken } from "../tokens.js";
import { ErrorPage } from "./components/layout.js";
import { createCookieJar } from "./cookies.js";
import { createFormFields, type FormFields } from "./form-fields.js";
import {
  catchQuizmintError,
  isQuizmintError,
  type BankPageRequest,
  type PageDefinition,
  type Redirect,
} from "./page.js";
import { pages } from "./pages/index.js";
import { withQuery } from "./paths.js";
import { trackProgress } from "./progress.js";
import { MAX_FORM_BYTES, readForm, readQuery } from "./read-form.js";
import { sendPage } from "./render-context.js";
import { getUserBank, requireBankAccess } from "./user-banks.js";

export function createWeb(db: Db, settings: ApiSettings, log: Logger): Router {
  const router = Router();
  for (const page of pages) {
    const handle = (request: Request, response: Response) => servePage(db, settings, page, request, response);
    router.get(page.path, handle);
    if (page.actions) router.post(page.path, handle);
  }
  router.use((request, _response, next) => {
    next(
      request.accepts(["json", "html"]) === "html"
        ? new QuizmintError("not-found", "There is no page at this address.")
        : "router",
    );
  });
  router.use(errorHandler(log, sendErrorPage));
  return router;
}

async function servePage(
  db: Db,
  settings: ApiSettings,
  page: PageDefinition,
  request: Request,
  response: Response,
): Promise<void> {
  response.locals.operation = page.path;
  const cookies = createCookieJar(request, response, settings.publicUrl);
  const user = await findSessionUser(db, cookies.token());
  Object.assign(response.locals, { user, caller: user && toCaller(user) });
  const url = request.originalUrl;
  if (!user && page.access !== "anyone") {
    response.redirect(303, withQuery("/sign-in", { next: url === "/" ? undefined : url }));
    return;
  }
  if (page.access === "admin" && user?.role !== "admin")
    throw new QuizmintError("forbidden", "Only admins can open this page.");

  const params = request.params as Record<string, string>;
  const bank = user && (await findRequestBank(db, user, params));
  const isPost = request.method === "POST";
  const form = isPost
    ? await readForm(request, user ? MAX_FORM_BYTES.upload : MAX_FORM_BYTES.small)
    : createFormFields(new URLSearchParams());
  if (isPost) cookies.verifyCsrfToken(form.raw("csrf"));

  const query = readQuery(request);
  const { onProgress, end } = trackProgress(db, user, (isPost ? form : query).text("progress"));
  if (!isPost) response.on("close", end);
  function idempotency(): IdempotentRequest {
    const key = computeIdempotencyKey(url, form);
    return { bankId: bank?.id ?? 0, caller: toCaller(user!).id, key, requestHash: key };
  }
  const pageRequest = {
    ...{ db, settings, params, query, form, user, bank, onProgress, caller: user && toCaller(user) },
    ...{ origin: getOrigin(request, settings), clientAddress: request.ip ?? "", sessionToken: cookies.token() },
    idempotency,
    async submitOnce(work) {
      const idempotentRequest = { ...idempotency(), encryptWith: cookies.token() };
      return JSON.parse(
        (await runOnce(db, idempotentRequest, async (tx) => JSON.stringify(await work(tx)))).answer,
      ) as Redirect;
    },
  } as BankPageRequest;

  const outcome = isPost ? await catchQuizmintError(() => findAction(page, form)(pageRequest)) : undefined;
  const error = isQuizmintError(outcome) ? outcome : undefined;
  const result = outcome && !isQuizmintError(outcome) ? outcome : await page.view(pageRequest);
  if (isValidElement(result)) {
    const renderState = {
      url,
      user,
      csrf: cookies.csrf(),
      notice: cookies.takeNotice(),
      posted: isPost ? { form, error } : undefined,
    };
    sendPage(response.status(error ? STATUS_BY_CODE[error.code] : 200), result, renderState);
    return;
  }
  response.set("Cache-Control", "no-store");
  if (!("to" in result)) return sendDownload(response, result);
  if (result.session) cookies.setToken(result.session);
  if (result.notice) cookies.setNotice(typeof result.notice === "string" ? { text: result.notice } : result.notice);
  response.redirect(303, result.to);
}

async function findRequestBank(db: Db, user: User, { bank, code }: Partial<Record<string, string>>) {
  if (bank !== undefined) return getUserBank(db, user, bank);
  return code === undefined ? undefined : requireBankAccess(user, await getBankOfCode(db, code));
}

/** A button can name its own action in the field "do". Otherwise the action is the name of the form. */
function findAction({ actions = {} }: PageDefinition, form: FormFields) {
  const name = form.text("do")?.split(" ")[0] ?? form.raw("form");
  if (Object.hasOwn(actions, name)) return actions[name]!;
  throw new QuizmintError(
    "invalid-request",
    "The form that was sent does not belong to this page. Reload the page, and try again.",
  );
}

/** Each rendered form has a random token in its hidden field "once". That token and the other values make the key. */
function computeIdempotencyKey(url: string, form: FormFields): string {
  const values = [...form.values].filter(([name]) => name !== "progress");
  return hashToken(JSON.stringify([url, values, form.files.map(({ filename, bytes }) => [filename, bytes.length])]));
}

function sendErrorPage(error: QuizmintError, response: Response): void {
  sendPage(response, <ErrorPage error={error} />, {
    url: response.req.originalUrl,
    user: response.locals.user as User | undefined,
  });
}
