// Each route is defined once. Its access rule, validation, types and OpenAPI entry all come from that definition.
import { z } from "zod";
import type { Caller, Permission } from "../access/roles.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import type { IdempotentRequest } from "../db/idempotency.js";
import type { ErrorCode } from "../errors.js";
import type { Download } from "../http/download.js";
import type { ApiSettings } from "../http/settings.js";

/** Use this as a route's `body` when the body is the raw bytes of a file, of any content type. */
export const uploadSchema = z.instanceof(Uint8Array);

type ParamsOf<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParamsOf<Rest> : never;

export interface RouteContext<Path extends string, Query, Body> {
  /** The database. If the request has an idempotency key that the router stores, this is that key's transaction. */
  db: Db;
  settings: ApiSettings;
  /** The public scheme and host of this service, such as "https://exams.example.edu". */
  origin: string;
  caller: Caller;
  /** The bank that the path's `{bank}` or `{code}` refers to. The caller's access to it has already been checked. */
  bank: Extract<ParamsOf<Path>, "bank" | "code"> extends never ? undefined : Bank;
  params: Record<ParamsOf<Path>, string>;
  query: Query;
  body: Body;
  /** The request's Idempotency-Key, for a route whose handler stores it. */
  idempotency: IdempotentRequest | undefined;
  /** Tells the client that the reply is that of an earlier request with the same key. */
  markReplayed: () => void;
}

interface RouteDefinition<Path extends string, Query, Body> {
  /** The operationId in the OpenAPI document. */
  name: string;
  summary: string;
  description?: string;
  method: "get" | "post" | "put" | "patch" | "delete";
  /** The path after /v1, with parameters in braces, such as "/banks/{bank}". */
  path: Path;
  permission: Permission;
  /** If true, an API key that is limited to some banks cannot call the route. */
  allBanks?: true;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  /** The HTTP status on success. The default is 200. */
  status?: 201;
  /**
   * If set, the route accepts an Idempotency-Key. With "secret", the reply is stored encrypted. With "by-handler", the
   * handler stores the key in its own transaction.
   */
  idempotent?: true | "secret" | "by-handler";
  /** Lets the route wait in a queue before `work` starts. `work` runs the handler, including its transaction. */
  queue?: <T>(context: RouteContext<Path, Query, Body>, work: () => Promise<T>) => Promise<T>;
  /** The error codes that this route can return, in addition to those that every route can return. */
  errorCodes?: ErrorCode[];
}

interface JsonHandler<Context, Reply> {
  /** The schema of the JSON reply. */
  reply: z.ZodType<Reply>;
  handle: (context: Context) => NoInfer<Reply> | Promise<NoInfer<Reply>>;
}

interface DownloadHandler<Context> {
  mediaTypes: string[];
  handle: (context: Context) => Download | Promise<Download>;
}

type RouteHandler<Context, Reply> = JsonHandler<Context, Reply> | DownloadHandler<Context>;

export type AnyRouteContext = Omit<RouteContext<string, unknown, unknown>, "bank"> & { bank: Bank | undefined };
export type ParsedRequest = Pick<AnyRouteContext, "db" | "caller" | "bank" | "params" | "query" | "body">;
export type Route = Omit<RouteDefinition<string, unknown, unknown>, "queue"> & {
  queue?: <T>(context: AnyRouteContext, work: () => Promise<T>) => Promise<T>;
} & RouteHandler<AnyRouteContext, unknown>;

export function route<Path extends string, Query = undefined, Body = undefined, Reply = never>(
  definition: RouteDefinition<Path, Query, Body> & RouteHandler<RouteContext<Path, Query, Body>, Reply>,
): Route {
  return definition as unknown as Route;
}

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({
    data: z.array(item),
    nextCursor: z
      .string()
      .nullable()
      .describe("Send this as cursor to get the next page. It is null on the last page."),
  });
}

export const adminOnly = { permission: "administer", allBanks: true } as const;
