import { z } from "zod";
import { TABLE_MEDIA_TYPES } from "../../formats/rows/write.js";
import { ledgerFilterSchema } from "../../ledger/list.js";
import { droppedSchema, dropQuestion, dropRequestSchema } from "../../marks/drop.js";
import { handMarkSchema, markByHand } from "../../marks/hand-marks.js";
import { getMarkHistory, markHistoryEntrySchema } from "../../marks/history.js";
import { importResponses, sheetOptionsSchema, sheetReportSchema } from "../../marks/import-responses.js";
import { exportGradebookInLayout } from "../../marks/layouts/export.js";
import { layoutOptionsSchema } from "../../marks/layouts/options.js";
import {
  getResult,
  recordResponse,
  responseSchema,
  withdrawalSchema,
  withdrawResponse,
} from "../../marks/responses.js";
import { resultSchema } from "../../marks/result.js";
import { adoptDifficulty, adoptionSchema, getStatistics, statisticsSchema } from "../../marks/statistics.js";
import { tableOptionsSchema } from "../../printing/export.js";
import { route, uploadSchema } from "../route.js";

export const markRoutes = [
  route({
    name: "recordResponse",
    summary: "Record and mark a response",
    method: "post",
    path: "/questionnaires/{code}/responses",
    permission: "use",
    body: responseSchema.meta({ examples: [{ answers: ["B", ["A", "C"], "carbon dioxide", null] }] }),
    status: 201,
    idempotent: true,
    errorCodes: ["already-answered", "voided", "bank-archived"],
    reply: resultSchema,
    handle: ({ db, bank, params, body, caller }) => recordResponse(db, bank, params.code, body, caller.actor),
  }),
  route({
    name: "getResult",
    summary: "Read a questionnaire's current response and its marks",
    method: "get",
    path: "/questionnaires/{code}/responses",
    permission: "use",
    reply: resultSchema,
    handle: ({ db, bank, params }) => getResult(db, bank, params.code),
  }),
  route({
    name: "getMarkHistory",
    summary: "Read the history of a questionnaire's score, oldest first",
    method: "get",
    path: "/questionnaires/{code}/mark-history",
    permission: "use",
    reply: z.object({ data: z.array(markHistoryEntrySchema) }),
    handle: async ({ db, bank, params }) => ({ data: await getMarkHistory(db, bank, params.code) }),
  }),
  route({
    name: "withdrawResponse",
    summary: "Withdraw a questionnaire's response",
    description: "The questionnaire then counts as unanswered. The withdrawn response stays on record.",
    method: "delete",
    path: "/questionnaires/{code}/responses",
    permission: "edit",
    errorCodes: ["bank-archived"],
    reply: withdrawalSchema,
    handle: ({ db, bank, params, caller }) => withdrawResponse(db, bank, params.code, caller.actor),
  }),
  route({
    name: "markByHand",
    summary: "Mark an essay, or override a question's mark, on one paper",
    method: "put",
    path: "/questionnaires/{code}/marks/{id}",
    permission: "edit",
    body: handMarkSchema,
    errorCodes: ["bank-archived"],
    reply: resultSchema,
    handle: ({ db, bank, params, body, caller }) => markByHand(db, bank, params.code, params.id, body, caller.actor),
  }),
  route({
    name: "importResponses",
    summary: "Record and mark a CSV or XLSX table of responses",
    description:
      "By default, nothing is recorded if the table has an error. Importing the same table again changes nothing.",
    method: "post",
    path: "/banks/{bank}/responses",
    permission: "edit",
    query: sheetOptionsSchema,
    body: uploadSchema,
    idempotent: true,
    errorCodes: ["invalid-file", "limit-exceeded", "bank-archived"],
    reply: sheetReportSchema,
    handle: ({ db, bank, body, query, caller }) => importResponses(db, bank, body, query, caller.actor),
  }),
  route({
    name: "exportGradebook",
    summary: "Export the marks of many questionnaires as a table",
    description:
      "The layout of an LMS is refused if a mark needs a decision, and `options` of the error names the options " +
      "to set. The Quizmint-Warnings header of the reply is a JSON list of sentences, such as who was left out.",
    method: "get",
    path: "/banks/{bank}/gradebook",
    permission: "use",
    query: ledgerFilterSchema.extend(tableOptionsSchema.shape).extend(layoutOptionsSchema.shape),
    errorCodes: ["limit-exceeded"],
    mediaTypes: Object.values(TABLE_MEDIA_TYPES),
    handle: ({ db, bank, query }) => exportGradebookInLayout(db, bank, query, query),
  }),
  route({
    name: "dropQuestion",
    summary: "Drop a faulty question from the marking, and retire it",
    description:
      "This applies to every paper that has been issued so far, except those from which the question was dropped before it was put back in use.",
    method: "post",
    path: "/banks/{bank}/questions/{id}/drop",
    permission: "edit",
    body: dropRequestSchema,
    idempotent: true,
    errorCodes: ["bank-archived"],
    reply: droppedSchema,
    handle: ({ db, bank, params, body, caller }) => dropQuestion(db, bank, params.id, body, caller.actor),
  }),
  route({
    name: "getStatistics",
    summary: "Read the statistics of each question",
    description:
      "The statistics include the share of correct answers, the discrimination, and how often each choice was " +
      "picked.",
    method: "get",
    path: "/banks/{bank}/statistics",
    permission: "edit",
    query: ledgerFilterSchema,
    errorCodes: ["limit-exceeded"],
    reply: z.object({ data: z.array(statisticsSchema) }),
    handle: async ({ db, bank, query }) => ({ data: await getStatistics(db, bank, query) }),
  }),
  route({
    name: "adoptDifficulty",
    summary: "Set each question's difficulty to the difficulty measured from the responses",
    method: "post",
    path: "/banks/{bank}/statistics/adopt",
    permission: "edit",
    query: ledgerFilterSchema,
    body: adoptionSchema,
    idempotent: true,
    errorCodes: ["limit-exceeded", "bank-archived"],
    reply: z.object({ updated: z.array(z.string()).describe("The ids of the questions that changed.") }),
    handle: async ({ db, bank, query, body }) => ({ updated: await adoptDifficulty(db, bank, query, body) }),
  }),
];
