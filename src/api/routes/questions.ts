import { z } from "zod";
import { bulkEditSchema, editQuestions } from "../../banks/bulk-edit.js";
import { listNearDuplicates, nearDuplicateSchema } from "../../banks/near-duplicates.js";
import {
  addQuestion,
  getQuestion,
  listQuestions,
  newQuestionSchema,
  questionViewSchema,
} from "../../banks/questions.js";
import { questionFilterSchema } from "../../banks/search.js";
import { pageQuerySchema } from "../../db/page.js";
import { reviseQuestion, revisionOptionsSchema } from "../../editing/revise-question.js";
import { questionFieldsSchema } from "../../questions/edit.js";
import { pageSchema, route } from "../route.js";

export const questionRoutes = [
  route({
    name: "listQuestions",
    summary: "List a bank's questions, in the order in which they were added",
    method: "get",
    path: "/banks/{bank}/questions",
    permission: "edit",
    query: pageQuerySchema.extend(questionFilterSchema.shape),
    reply: pageSchema(questionViewSchema),
    handle: ({ db, bank, query }) => listQuestions(db, bank, query),
  }),
  route({
    name: "addQuestion",
    summary: "Add a question",
    method: "post",
    path: "/banks/{bank}/questions",
    permission: "edit",
    body: newQuestionSchema,
    status: 201,
    idempotent: true,
    errorCodes: ["already-exists", "duplicate-question", "limit-exceeded", "bank-archived"],
    reply: questionViewSchema,
    handle: ({ db, bank, body }) => addQuestion(db, bank, body),
  }),
  route({
    name: "editQuestions",
    summary: "Change the tags or topic of many questions, or retire them",
    method: "patch",
    path: "/banks/{bank}/questions",
    permission: "edit",
    query: questionFilterSchema,
    body: bulkEditSchema,
    errorCodes: ["unknown-question", "limit-exceeded", "bank-archived"],
    reply: z.object({ updated: z.int().describe("The number of questions that changed.") }),
    handle: async ({ db, bank, query, body }) => ({ updated: await editQuestions(db, bank, query, body) }),
  }),
  route({
    name: "getQuestion",
    summary: "Read a question",
    method: "get",
    path: "/banks/{bank}/questions/{id}",
    permission: "edit",
    reply: questionViewSchema,
    handle: ({ db, bank, params }) => getQuestion(db, bank, params.id),
  }),
  route({
    name: "reviseQuestion",
    summary: "Revise or retire a question",
    description: "The question keeps its slot. Questionnaires that were already issued keep the question as it was.",
    method: "patch",
    path: "/banks/{bank}/questions/{id}",
    permission: "edit",
    query: revisionOptionsSchema,
    body: questionFieldsSchema,
    errorCodes: ["duplicate-question", "bank-archived"],
    reply: questionViewSchema,
    handle: ({ db, bank, params, body, query, caller }) =>
      reviseQuestion(db, bank, params.id, body, query, caller.actor),
  }),
  route({
    name: "listNearDuplicates",
    summary: "List pairs of very similar questions, most similar first",
    method: "get",
    path: "/banks/{bank}/near-duplicates",
    permission: "edit",
    query: pageQuerySchema,
    reply: pageSchema(nearDuplicateSchema),
    handle: ({ db, bank, query }) => listNearDuplicates(db, bank, query),
  }),
];
