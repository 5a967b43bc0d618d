import { z } from "zod";
import { pageQuerySchema } from "../../db/page.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { queueIfExamHasRules } from "../../issuing/exam-queue.js";
import { checkIndex, checkQuestions, questionIdsSchema, verdictSchema } from "../../ledger/check.js";
import { closestCountSchema } from "../../ledger/closest.js";
import { questionnaireSchema } from "../../ledger/entry.js";
import { eraseCandidate, erasureSchema } from "../../ledger/erase.js";
import { exportLedger, ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import { pageSchema, route } from "../route.js";

const CLOSEST = "Also gives this many of the questionnaires that share the most.";

export const ledgerRoutes = [
  route({
    name: "checkQuestions",
    summary: "Check whether a set was issued, by its questions",
    method: "post",
    path: "/banks/{bank}/checks",
    permission: "use",
    body: z.strictObject({
      questionIds: questionIdsSchema.describe("In any order. With closest, they may be a part of a paper."),
      closest: closestCountSchema.optional().describe(CLOSEST),
    }),
    refusals: ["unknown-question"],
    answer: verdictSchema,
    handle: ({ db, bank, body }) => checkQuestions(db, bank, body.questionIds, body.closest),
  }),
  route({
    name: "checkIndex",
    summary: "Check whether a set was issued, by its index",
    method: "get",
    path: "/banks/{bank}/sets/{index}",
    permission: "use",
    query: z.strictObject({ closest: z.coerce.number().pipe(closestCountSchema).optional().describe(CLOSEST) }),
    refusals: ["invalid-index"],
    answer: verdictSchema,
    handle: ({ db, bank, params, query }) => checkIndex(db, bank, params.index, query.closest),
  }),
  route({
    name: "registerPaper",
    summary: "Register a paper that was made elsewhere",
    method: "post",
    path: "/banks/{bank}/registrations",
    permission: "use",
    body: registrationSchema,
    status: 201,
    idempotent: true,
    queue: ({ db, bank, body }, work) => queueIfExamHasRules(db, bank, body.exam, work),
    refusals: ["already-issued", "rules-unmet", "unknown-question", "bank-archived"],
    answer: questionnaireSchema,
    handle: ({ db, bank, body, caller }) => registerPaper(db, bank, body, caller.actor),
  }),
  route({
    name: "listQuestionnaires",
    summary: "List the ledger, oldest first",
    method: "get",
    path: "/banks/{bank}/questionnaires",
    permission: "use",
    query: pageQuerySchema.extend(ledgerFilterSchema.shape),
    refusals: ["unknown-question"],
    answer: pageSchema(questionnaireSchema).extend({
      lastCursor: z
        .string()
        .describe("Set on the last page too. Ask with it later, to get exactly what has been issued since."),
    }),
    handle: ({ db, bank, query }) => listQuestionnaires(db, bank, query),
  }),
  route({
    name: "eraseCandidate",
    summary: "Remove a candidate's name and answers for good",
    description: "Their sets stay issued.",
    method: "post",
    path: "/banks/{bank}/erasures",
    permission: "edit",
    body: erasureSchema,
    idempotent: true,
    answer: z.object({ questionnaires: z.int(), responses: z.int() }),
    handle: ({ db, bank, body }) => eraseCandidate(db, bank, body),
  }),
  route({
    name: "exportLedger",
    summary: "Export the ledger as CSV",
    method: "get",
    path: "/banks/{bank}/questionnaires.csv",
    permission: "use",
    query: ledgerFilterSchema,
    refusals: ["unknown-question"],
    mediaTypes: ["text/csv"],
    handle: ({ db, bank, query }) => ({
      mediaType: "text/csv; charset=utf-8",
      filename: `${bank.slug}-ledger.csv`,
      content: exportLedger(db, bank, query),
    }),
  }),
];
