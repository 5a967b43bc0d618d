import { z } from "zod";
import {
  changePlatform,
  createPlatform,
  listPlatforms,
  newPlatformSchema,
  platformChangeSchema,
  platformSchema,
} from "../../lti/platforms.js";
import { invitationSchema, invitePlatform } from "../../lti/registration.js";
import { rotateKey } from "../../lti/signing-keys.js";
import { adminOnly, route } from "../route.js";

export const platformRoutes = [
  route({
    name: "invitePlatform",
    summary: "Create a URL with which an LMS can register itself",
    method: "post",
    path: "/platform-invitations",
    ...adminOnly,
    body: invitationSchema,
    status: 201,
    idempotent: "secret",
    reply: z.object({
      url: z.string().describe("The registration URL to enter in the LMS. It works once, and expires after a week."),
    }),
    handle: async ({ db, origin, body }) => ({ url: await invitePlatform(db, origin, body) }),
  }),
  route({
    name: "createPlatform",
    summary: "Register an LMS manually",
    method: "post",
    path: "/platforms",
    ...adminOnly,
    body: newPlatformSchema,
    status: 201,
    idempotent: true,
    errorCodes: ["already-exists", "not-found"],
    reply: platformSchema,
    handle: ({ db, body }) => createPlatform(db, body),
  }),
  route({
    name: "listPlatforms",
    summary: "List every registered LMS",
    method: "get",
    path: "/platforms",
    ...adminOnly,
    reply: z.object({ data: z.array(platformSchema) }),
    handle: async ({ db }) => ({ data: await listPlatforms(db) }),
  }),
  route({
    name: "changePlatform",
    summary: "Change or disable an LMS",
    method: "patch",
    path: "/platforms/{id}",
    ...adminOnly,
    body: platformChangeSchema,
    reply: platformSchema,
    handle: ({ db, params, body }) => changePlatform(db, params.id, body),
  }),
  route({
    name: "rotateSigningKey",
    summary: "Start signing LTI messages with a new key",
    method: "post",
    path: "/signing-keys",
    ...adminOnly,
    body: z.strictObject({
      revoke: z
        .boolean()
        .default(false)
        .describe("If true, the earlier keys stop being published at once. Otherwise they stay published for one day."),
    }),
    status: 201,
    idempotent: true,
    reply: z.object({ kid: z.string().describe("The id of the new key.") }),
    handle: ({ db, body }) => rotateKey(db, body),
  }),
];
