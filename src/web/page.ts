// A page consists of a view, and of the actions that handle the forms posted to it.
import type { VNode } from "preact";
import type { Caller } from "../access/roles.js";
import type { User } from "../access/users.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { IdempotentRequest } from "../db/idempotency.js";
import { QuizmintError, type ErrorCode } from "../errors.js";
import type { Download } from "../http/download.js";
import type { ApiSettings } from "../http/settings.js";
import { partsOf, type Message } from "../messages.js";
import type { Notice } from "./cookies.js";
import type { FormFields } from "./form-fields.js";

/** Where the browser goes next. */
export interface Redirect {
  to: string;
  notice?: Notice | string;
  /** A new session token to store in the browser's cookie. */
  session?: string;
}

export interface GuestRequest {
  db: Db;
  settings: ApiSettings;
  /** The scheme and host that the browser uses to reach Quizmint. */
  origin: string;
  clientAddress: string;
  sessionToken: string;
  params: Record<string, string>;
  query: FormFields;
  /** The posted form. It is empty for a GET request. */
  form: FormFields;
}

export interface PageRequest extends GuestRequest {
  user: User;
  caller: Caller;
  onProgress: (done: number, total: number) => void;
  /** Returns the idempotency key for this form with these values. */
  idempotency: () => IdempotentRequest;
  /** Runs `work` only once, even if the same form is sent several times with the same values. */
  submitOnce: (work: (tx: Db) => Promise<Redirect>) => Promise<Redirect>;
}

/** `bank` comes from the path's `:bank` or `:code`. The router has already checked that the user may use it. */
export type BankPageRequest = PageRequest & { bank: Bank };

export type PageResult = VNode | Download | Redirect;

interface PageHandlers<RequestType> {
  path: string;
  view: (pageRequest: RequestType) => PageResult | Promise<PageResult>;
  /**
   * The handlers of the page's forms, by form name. A handler may return a page, such as a preview. If it returns
   * nothing or throws a QuizmintError, the view is shown again with the values that the user typed.
   */
  actions?: Record<string, (pageRequest: RequestType) => Promise<Redirect | VNode | undefined> | undefined>;
}

export type PageDefinition = PageHandlers<BankPageRequest> & { access: "anyone" | "user" | "admin" };

export const publicPage = (definition: PageHandlers<GuestRequest>): PageDefinition => ({
  ...definition,
  access: "anyone",
});
export const userPage = (definition: PageHandlers<PageRequest>): PageDefinition => ({ ...definition, access: "user" });
export const bankPage = (definition: PageHandlers<BankPageRequest>): PageDefinition => ({
  ...definition,
  access: "user",
});
export const adminPage = (definition: PageHandlers<PageRequest>): PageDefinition => ({
  ...definition,
  access: "admin",
});

/**
 * Runs `work`, and returns a QuizmintError instead of throwing it, so that a page can show it in place of the result.
 */
export async function catchQuizmintError<T>(work: () => T | Promise<T>): Promise<T | QuizmintError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof QuizmintError) return error;
    throw error;
  }
}

export const isQuizmintError = (result: unknown): result is QuizmintError => result instanceof QuizmintError;

/** Creates an error whose message is shown beside a form field. */
export function fieldError(field: string, message: Message, code: ErrorCode = "invalid-request"): QuizmintError {
  return new QuizmintError(code, message, { field });
}

/**
 * Shows errors from `work` beside form fields. For example, `{ exhausted: "count" }` shows an `exhausted` error beside
 * the field "count".
 */
export async function withFieldErrors<T>(
  fields: Partial<Record<ErrorCode, string>>,
  work: () => Promise<T>,
): Promise<T> {
  const result = await catchQuizmintError(work);
  if (!isQuizmintError(result)) return result;
  const field = fields[result.code];
  throw field === undefined ? result : new QuizmintError(result.code, partsOf(result), { ...result.details, field });
}
