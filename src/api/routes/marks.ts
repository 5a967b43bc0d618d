import { z } from "zod";
import { TABLE_MEDIA_TYPES } from "../../formats/write-rows.js";
import { droppedSchema, droppingSchema, dropQuestion } from "../../marks/drop.js";
import { markPapers, writeGradebook } from "../../marks/gradebook.js";
import { importResponses, sheetOptionsSchema, sheetReportSchema } from "../../marks/import-responses.js";
import { getResult, handMarkSchema, markByHand, recordResponse, responseSchema } from "../../marks/responses.js";
import { resultSchema } from "../../marks/result.js";
import { adoptDifficulty, adoptionSchema, getStatistics, statisticsSchema } from "../../marks/statistics.js";
import { tableOptionsSchema } from "../../papers/export.js";
import { selectionSchema } from "../../papers/select.js";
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
    once: true,
    refusals: ["already-answered", "voided", "bank-archived"],
    answer: resultSchema,
    handle: ({ db, bank, params, body, caller }) => recordResponse(db, bank, params.code, body, caller.actor),
  }),
  route({
    name: "getResult",
    summary: "The response that counts, as it is now marked",
    method: "get",
    path: "/questionnaires/{code}/responses",
    permission: "use",
    answer: resultSchema,
    handle: ({ db, bank, params }) => getResult(db, bank, params.code),
  }),
  route({
    name: "markByHand",
    summary: "Mark an essay, or overrule a question's mark, on one paper",
    method: "put",
    path: "/questionnaires/{code}/marks/{id}",
    permission: "edit",
    body: handMarkSchema,
    refusals: ["bank-archived"],
    answer: resultSchema,
    handle: ({ db, bank, params, body, caller }) => markByHand(db, bank, params.code, params.id, body, caller.actor),
  }),
  route({
    name: "importResponses",
    summary: "Record and mark a CSV or XLSX table of responses",
    description: "All or nothing. Importing it again changes nothing.",
    method: "post",
    path: "/banks/{bank}/responses",
    permission: "edit",
    query: sheetOptionsSchema,
    body: uploadSchema,
    once: true,
    refusals: ["invalid-file", "limit-exceeded", "bank-archived"],
    answer: sheetReportSchema,
    handle: ({ db, bank, body, query, caller }) => importResponses(db, bank, body, query, caller.actor),
  }),
  route({
    name: "exportGradebook",
    summary: "The marks of many questionnaires as a table",
    method: "get",
    path: "/banks/{bank}/gradebook",
    permission: "use",
    query: selectionSchema.extend(tableOptionsSchema.shape),
    refusals: ["limit-exceeded"],
    mediaTypes: Object.values(TABLE_MEDIA_TYPES),
    handle: async ({ db, bank, query }) => writeGradebook(await markPapers(db, bank, query), query.format),
  }),
  route({
    name: "dropQuestion",
    summary: "Drop a faulty question from the marking of every paper so far, and retire it",
    method: "post",
    path: "/banks/{bank}/questions/{id}/drop",
    permission: "edit",
    body: droppingSchema,
    once: true,
    refusals: ["bank-archived"],
    answer: droppedSchema,
    handle: ({ db, bank, params, body }) => dropQuestion(db, bank, params.id, body.dropped),
  }),
  route({
    name: "getStatistics",
    summary: "Each question's share correct, discrimination and picks",
    method: "get",
    path: "/banks/{bank}/statistics",
    permission: "edit",
    query: selectionSchema,
    refusals: ["limit-exceeded"],
    answer: z.object({ data: z.array(statisticsSchema) }),
    handle: async ({ db, bank, query }) => ({ data: await getStatistics(db, bank, query) }),
  }),
  route({
    name: "adoptDifficulty",
    summary: "Make the measured difficulty each question's own",
    method: "post",
    path: "/banks/{bank}/statistics/adopt",
    permission: "edit",
    query: selectionSchema,
    body: adoptionSchema,
    once: true,
    refusals: ["limit-exceeded", "bank-archived"],
    answer: z.object({ updated: z.array(z.string()).describe("The ids of the questions that changed.") }),
    handle: async ({ db, bank, query, body }) => ({ updated: await adoptDifficulty(db, bank, query, body) }),
  }),
];
