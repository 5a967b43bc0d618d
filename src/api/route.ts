// One description of a route gives it its access rule, its validation, its types and its OpenAPI entry.
import { z } from "zod";
import type { Caller, Permission } from "../access/roles.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { IdempotentRequest } from "../db/idempotency.js";
import type { ErrorCode } from "../errors.js";
import type { Download } from "../http/download.js";
import type { ApiSettings } from "../http/settings.js";

/** Stands for a body that is the bytes of a file, of any content type. */
export const uploadSchema = z.instanceof(Uint8Array);

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamsOf<Rest> : never;

export interface Call<Path extends string, Query, Body> {
  /** Inside the transaction of the idempotency key, if the request has one. */
  db: Db;
  settings: ApiSettings;
  /** The scheme and host by which the outside reaches us. */
  origin: string;
  caller: Caller;
  /** The bank of the path's `{bank}` or `{code}`, which the caller may use. */
  bank: Extract<ParamsOf<Path>, "bank" | "code"> extends never ? undefined : Bank;
  params: Record<ParamsOf<Path>, string>;
  query: Query;
  body: Body;
  /** The request's Idempotency-Key, for a route whose handler stores it. */
  idempotency: IdempotentRequest | undefined;
  /** Tells the client that the reply is that of an earlier request with the same key. */
  markReplayed: () => void;
}

interface Description<Path extends string, Query, Body> {
  /** Its operationId. */
  name: string;
  summary: string;
  description?: string;
  method: "get" | "post" | "put" | "patch" | "delete";
  /** Below /v1, with parameters in braces. */
  path: Path;
  permission: Permission;
  /** Refuses a key that is limited to some banks. */
  allBanks?: true;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** 200 if unset. */
  status?: 201;
  /**
   * The route takes an Idempotency-Key. With "secret", the reply is stored encrypted. With "by-handler", the handler
   * stores the key in a transaction of its own.
   */
  idempotent?: true | "secret" | "by-handler";
  /** Decides when `work`, which is the call with its transaction, may start. */
  queue?: <T>(call: Call<Path, Query, Body>, work: () => Promise<T>) => Promise<T>;
  /** What it may refuse with, beyond what any route may. */
  refusals?: ErrorCode[];
}

type Answering<Request, Answer> =
  | { answer: z.ZodType<Answer>; handle: (call: Request) => NoInfer<Answer> | Promise<NoInfer<Answer>> }
  | { mediaTypes: string[]; handle: (call: Request) => Download | Promise<Download> };

export type AnyCall = Omit<Call<string, unknown, unknown>, "bank"> & { bank: Bank | undefined };
export type ParsedCall = Pick<AnyCall, "db" | "caller" | "bank" | "params" | "query" | "body">;
export type Route = Omit<Description<string, unknown, unknown>, "queue"> & {
  queue?: <T>(call: AnyCall, work: () => Promise<T>) => Promise<T>;
} & Answering<AnyCall, unknown>;

export function route<Path extends string, Query = undefined, Body = undefined, Answer = never>(
  definition: Description<Path, Query, Body> & Answering<Call<Path, Query, Body>, Answer>,
): Route {
  return definition as unknown as Route;
}

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({ data: z.array(item), nextCursor: z.string().nullable().describe("Null on the last page.") });
}

export const adminOnly = { permission: "administer", allBanks: true } as const;
