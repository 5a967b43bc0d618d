import { getPassage, listPassages, putPassage } from "../../banks/passages.js";
import { pageQuerySchema } from "../../db/page.js";
import { bankPassageSchema, passageSchema } from "../../questions/passage.js";
import { pageSchema, route } from "../route.js";

export const passageRoutes = [
  route({
    name: "listPassages",
    summary: "List a bank's passages, in the order of their ids",
    method: "get",
    path: "/banks/{bank}/passages",
    permission: "edit",
    query: pageQuerySchema,
    reply: pageSchema(bankPassageSchema),
    handle: ({ db, bank, query }) => listPassages(db, bank, query),
  }),
  route({
    name: "getPassage",
    summary: "Read a passage",
    method: "get",
    path: "/banks/{bank}/passages/{id}",
    permission: "edit",
    reply: bankPassageSchema,
    handle: ({ db, bank, params }) => getPassage(db, bank, params.id),
  }),
  route({
    name: "putPassage",
    summary: "Add or replace a text, figure or table that several questions share",
    description: "Questionnaires that were already issued keep the passage as it was.",
    method: "put",
    path: "/banks/{bank}/passages/{id}",
    permission: "edit",
    body: passageSchema,
    errorCodes: ["already-exists", "bank-archived"],
    reply: bankPassageSchema,
    handle: ({ db, bank, params, body }) => putPassage(db, bank, params.id, body),
  }),
];
