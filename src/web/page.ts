// A page is a view, and the actions that its forms post to it.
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
import type { Fields } from "./fields.js";

/** Where the browser goes next. */
export interface Redirect {
  to: string;
  notice?: Notice | string;
  /** The token of the session that starts here. */
  session?: string;
}

export interface GuestRequest {
  db: Db;
  settings: ApiSettings;
  /** The scheme and host by which the browser reaches us. */
  origin: string;
  address: string;
  token: string;
  params: Record<string, string>;
  query: Fields;
  /** Empty unless a form was posted. */
  form: Fields;
}

export interface PageRequest extends GuestRequest {
  user: User;
  caller: Caller;
  onProgress: (done: number, total: number) => void;
  /** The idempotency key of this form with these values. */
  idempotency: () => IdempotentRequest;
  /** Does `work` once for this form with these values, however often it is sent. */
  once: (work: (tx: Db) => Promise<Redirect>) => Promise<Redirect>;
}

/** Of the path's `:bank` or `:code`, and one that the user may use. */
export type BankPageRequest = PageRequest & { bank: Bank };

export type PageResult = VNode | Download | Redirect;

interface Definition<Of> {
  path: string;
  view: (visit: Of) => PageResult | Promise<PageResult>;
  /** By the form's `action`. One that gives no redirect, or is refused, shows the view again with what was typed. */
  actions?: Record<string, (visit: Of) => Promise<Redirect | undefined> | undefined>;
}

export type PageDefinition = Definition<BankPageRequest> & { access: "anyone" | "user" | "admin" };

export const openPage = (definition: Definition<GuestRequest>): PageDefinition => ({ ...definition, access: "anyone" });
export const userPage = (definition: Definition<PageRequest>): PageDefinition => ({ ...definition, access: "user" });
export const bankPage = (definition: Definition<BankPageRequest>): PageDefinition => ({
  ...definition,
  access: "user",
});
export const adminPage = (definition: Definition<PageRequest>): PageDefinition => ({ ...definition, access: "admin" });

/** The result, or the refusal, for a page that shows either in its place. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | QuizmintError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof QuizmintError) return error;
    throw error;
  }
}

export const isRefusal = (result: unknown): result is QuizmintError => result instanceof QuizmintError;

/** A refusal whose message is shown beside a field. */
export function fieldError(field: string, message: Message, code: ErrorCode = "invalid-request"): QuizmintError {
  return new QuizmintError(code, message, { field });
}

/** Puts the refusals of these kinds beside these fields. */
export async function withFieldErrors<T>(
  fields: Partial<Record<ErrorCode, string>>,
  work: () => Promise<T>,
): Promise<T> {
  const result = await attempt(work);
  if (!isRefusal(result)) return result;
  const field = fields[result.code];
  throw field === undefined ? result : new QuizmintError(result.code, partsOf(result), { ...result.details, field });
}
