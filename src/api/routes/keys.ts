import { z } from "zod";
import { apiKeySchema, createKey, listKeys, newKeySchema, revokeKey } from "../../access/keys.js";
import { pageQuerySchema } from "../../db/page.js";
import { adminOnly, pageSchema, route } from "../route.js";

export const keyRoutes = [
  route({
    name: "createKey",
    summary: "Create an API key",
    method: "post",
    path: "/keys",
    ...adminOnly,
    body: newKeySchema,
    status: 201,
    idempotent: "secret",
    errorCodes: ["not-found"],
    reply: apiKeySchema.extend({
      key: z.string().describe("The secret API key. Save it now, because you cannot look it up later."),
    }),
    handle: ({ db, body }) => createKey(db, body),
  }),
  route({
    name: "listKeys",
    summary: "List the API keys",
    method: "get",
    path: "/keys",
    ...adminOnly,
    query: pageQuerySchema,
    reply: pageSchema(apiKeySchema),
    handle: ({ db, query }) => listKeys(db, query),
  }),
  route({
    name: "revokeKey",
    summary: "Revoke an API key",
    method: "delete",
    path: "/keys/{id}",
    ...adminOnly,
    reply: apiKeySchema,
    handle: ({ db, params }) => revokeKey(db, params.id),
  }),
];
