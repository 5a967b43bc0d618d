import { z } from "zod";
import { requireBank } from "../../access/roles.js";
import { getBank } from "../../banks/banks.js";
import { pageQuerySchema } from "../../db/page.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { queueIfExamHasRules } from "../../issuing/exam-queue.js";
import { checkIndex, checkQuestions, questionIdsSchema, verdictSchema } from "../../ledger/check.js";
import { closestCountSchema } from "../../ledger/closest.js";
import { questionnaireSchema } from "../../ledger/entry.js";
import { eraseCandidate, erasureReplySchema, erasureSchema } from "../../ledger/erase.js";
import {
  importLedger,
  ledgerImportOptionsSchema,
  ledgerImportReportSchema,
} from "../../ledger/import/import-ledger.js";
import { exportLedger, ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import { takeOverLedger, takeoverReportSchema, takeoverSchema } from "../../ledger/take-over.js";
import { pageSchema, route, uploadSchema } from "../route.js";

const CLOSEST_DESCRIPTION =
  "If set, the reply also lists this many of the issued questionnaires that share the most questions with " +
  "the set.";

export const ledgerRoutes = [
  route({
    name: "checkQuestions",
    summary: "Check whether a set was issued, given its question ids",
    method: "post",
    path: "/banks/{bank}/checks",
    permission: "use",
    body: z.strictObject({
      questionIds: questionIdsSchema.describe(
        "The ids of the questions, in any order. If you set closest, they may be only a part of a paper.",
      ),
      closest: closestCountSchema.optional().describe(CLOSEST_DESCRIPTION),
    }),
    errorCodes: ["unknown-question"],
    reply: verdictSchema,
    handle: ({ db, bank, body }) => checkQuestions(db, bank, body.questionIds, body.closest),
  }),
  route({
    name: "checkIndex",
    summary: "Check whether a set was issued, given its index",
    method: "get",
    path: "/banks/{bank}/sets/{index}",
    permission: "use",
    query: z.strictObject({
      closest: z.coerce.number().pipe(closestCountSchema).optional().describe(CLOSEST_DESCRIPTION),
    }),
    errorCodes: ["invalid-index"],
    reply: verdictSchema,
    handle: ({ db, bank, params, query }) => checkIndex(db, bank, params.index, query.closest),
  }),
  route({
    name: "registerPaper",
    summary: "Register a paper that was made outside Quizmint",
    description: "The paper is added to the ledger, so its set of questions is never issued again.",
    method: "post",
    path: "/banks/{bank}/registrations",
    permission: "use",
    body: registrationSchema,
    status: 201,
    idempotent: true,
    queue: ({ db, bank, body }, work) => queueIfExamHasRules(db, bank, body.exam, work),
    errorCodes: ["already-issued", "rules-unmet", "unknown-question", "bank-archived"],
    reply: questionnaireSchema,
    handle: ({ db, bank, body, caller }) => registerPaper(db, bank, body, caller.actor),
  }),
  route({
    name: "importLedger",
    summary: "Import an exported ledger or a key table",
    description:
      "Use it after you restore an older backup. The papers keep their codes, candidates and arrangements, so they can " +
      "be marked. All of them are imported, or none. Importing the same file again changes nothing.",
    method: "post",
    path: "/banks/{bank}/ledger-imports",
    permission: "edit",
    query: ledgerImportOptionsSchema,
    body: uploadSchema,
    idempotent: true,
    errorCodes: ["invalid-file", "limit-exceeded", "bank-archived"],
    reply: ledgerImportReportSchema,
    handle: ({ db, bank, body, query, caller }) => importLedger(db, bank, body, query, caller.actor),
  }),
  route({
    name: "takeOverLedger",
    summary: "Take over the ledger of another bank that has the same questions",
    description:
      "This bank then never issues the sets that the other bank has issued so far. Repeat the call to add later sets.",
    method: "post",
    path: "/banks/{bank}/takeovers",
    permission: "edit",
    body: takeoverSchema,
    errorCodes: ["bank-archived"],
    reply: takeoverReportSchema,
    async handle({ db, bank, body, caller }) {
      requireBank(caller, body.from);
      return takeOverLedger(db, bank, await getBank(db, body.from), caller);
    },
  }),
  route({
    name: "listQuestionnaires",
    summary: "List the questionnaires in a bank's ledger, oldest first",
    method: "get",
    path: "/banks/{bank}/questionnaires",
    permission: "use",
    query: pageQuerySchema.extend(ledgerFilterSchema.shape),
    errorCodes: ["unknown-question"],
    reply: pageSchema(questionnaireSchema).extend({
      lastCursor: z
        .string()
        .describe(
          "The cursor for the end of this page. Unlike nextCursor, it is also set on the last page. Send it as " +
            "cursor later to get exactly the questionnaires that were issued since.",
        ),
    }),
    handle: ({ db, bank, query }) => listQuestionnaires(db, bank, query),
  }),
  route({
    name: "eraseCandidate",
    summary: "Permanently remove a candidate's name, id, email and answers",
    description:
      "Give the candidate's name, id or email. If several candidates match, the error ambiguous-candidate lists them. " +
      "The questionnaires stay in the ledger without the candidate, so their sets are never issued again.",
    method: "post",
    path: "/banks/{bank}/erasures",
    permission: "edit",
    body: erasureSchema,
    idempotent: true,
    errorCodes: ["ambiguous-candidate"],
    reply: erasureReplySchema,
    handle: ({ db, bank, body }) => eraseCandidate(db, bank, body),
  }),
  route({
    name: "exportLedger",
    summary: "Export the ledger as CSV",
    method: "get",
    path: "/banks/{bank}/questionnaires.csv",
    permission: "use",
    query: ledgerFilterSchema,
    errorCodes: ["unknown-question"],
    mediaTypes: ["text/csv"],
    handle: ({ db, bank, query }) => ({
      mediaType: "text/csv; charset=utf-8",
      filename: `${bank.slug}-ledger.csv`,
      content: exportLedger(db, bank, query),
    }),
  }),
];
