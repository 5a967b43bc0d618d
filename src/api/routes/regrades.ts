import { z } from "zod";
import { ledgerFilterSchema } from "../../ledger/list.js";
import { acceptanceSchema, acceptAnswer } from "../../marks/accept-answer.js";
import { markAgain, markAgainSchema } from "../../marks/mark-again.js";
import { regradeQuestion, regradeRequestSchema } from "../../marks/regrade.js";
import { getReview, reviewSchema } from "../../marks/review.js";
import { listQuestionVersions, questionVersionSchema } from "../../marks/versions.js";
import { scoreChangesSchema } from "../../scoring/score-changes.js";
import { route } from "../route.js";

export const regradeRoutes = [
  route({
    name: "listQuestionVersions",
    summary: "List the versions of a question that are on papers, with the key that marks each",
    method: "get",
    path: "/banks/{bank}/questions/{id}/versions",
    permission: "edit",
    reply: z.object({ data: z.array(questionVersionSchema) }),
    handle: async ({ db, bank, params }) => ({ data: await listQuestionVersions(db, bank, params.id) }),
  }),
  route({
    name: "regradeQuestion",
    summary: "Mark earlier versions of a question again, with its current key",
    description: "Use dryRun first to see whose scores would change, and by how much.",
    method: "post",
    path: "/banks/{bank}/questions/{id}/regrades",
    permission: "edit",
    body: regradeRequestSchema,
    idempotent: true,
    errorCodes: ["bank-archived"],
    reply: scoreChangesSchema,
    handle: ({ db, bank, params, body, caller }) => regradeQuestion(db, bank, params.id, body, caller.actor),
  }),
  route({
    name: "getReview",
    summary: "List the typed and numerical answers that earned nothing or are doubtful",
    method: "get",
    path: "/banks/{bank}/review",
    permission: "edit",
    query: ledgerFilterSchema,
    reply: reviewSchema,
    handle: ({ db, bank, query }) => getReview(db, bank, query),
  }),
  route({
    name: "acceptAnswer",
    summary: "Accept a typed or numerical answer for everybody who gave it",
    method: "post",
    path: "/banks/{bank}/questions/{id}/accepted-answers",
    permission: "edit",
    body: acceptanceSchema,
    idempotent: true,
    errorCodes: ["bank-archived"],
    reply: scoreChangesSchema,
    handle: ({ db, bank, params, body, caller }) => acceptAnswer(db, bank, params.id, body, caller.actor),
  }),
  route({
    name: "markAgain",
    summary: "Mark answers again that an earlier version of Quizmint marked",
    description: "Each paper keeps its keys. Use dryRun first to see whose scores would change.",
    method: "post",
    path: "/banks/{bank}/regrades",
    permission: "edit",
    query: ledgerFilterSchema,
    body: markAgainSchema,
    idempotent: true,
    errorCodes: ["bank-archived"],
    reply: scoreChangesSchema,
    handle: ({ db, bank, query, body, caller }) => markAgain(db, bank, query, body, caller.actor),
  }),
];
