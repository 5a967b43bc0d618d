import { z } from "zod";
import { inExamQueue } from "../../issuing/exam-queue.js";
import { issueTogether } from "../../issuing/group-commit.js";
import { issueQuestionnaires } from "../../issuing/issue.js";
import { orderSchema } from "../../issuing/order.js";
import { questionnaireSchema } from "../../ledger/entry.js";
import {
  getQuestionnaireImage,
  presentedQuestionnaireSchema,
  presentQuestionnaire,
  voidingSchema,
  voidQuestionnaire,
} from "../../ledger/questionnaire.js";
import { flagSchema } from "../../validation.js";
import { route } from "../route.js";

export const questionnaireRoutes = [
  route({
    name: "issueQuestionnaires",
    summary: "Issue questionnaires",
    description: "Each has a set that the bank has never issued. All that were asked for are issued, or none.",
    method: "post",
    path: "/banks/{bank}/questionnaires",
    permission: "use",
    body: orderSchema.meta({ examples: [{ size: 10, count: 3 }] }),
    status: 201,
    once: true,
    refusals: ["exhausted", "rules-unmet", "too-few-questions", "bank-archived"],
    answer: z.object({
      data: z.array(questionnaireSchema),
      notes: z
        .array(z.string())
        .optional()
        .describe("Present if balance could not be kept exactly, or if two candidates of one name share a paper."),
    }),
    together: ({ db, bank, body, caller }, keyed) =>
      issueTogether(db, { bank, order: body, actor: caller.actor, keyed }),
    inTurn: ({ db, bank, body }, work) => inExamQueue(db, bank, body.exam, work),
    async handle({ db, bank, body, caller, since }) {
      const notes: string[] = [];
      const data = await issueQuestionnaires(db, bank, body, {
        actor: caller.actor,
        since,
        onNote: (note) => notes.push(note),
      });
      return notes.length > 0 ? { data, notes } : { data };
    },
  }),
  route({
    name: "getQuestionnaire",
    summary: "Read a questionnaire as it was issued",
    method: "get",
    path: "/questionnaires/{code}",
    permission: "use",
    query: z.strictObject({ answers: flagSchema.default(false).describe("Adds the key and the feedback.") }),
    answer: presentedQuestionnaireSchema,
    handle: ({ db, bank, params, query }) => presentQuestionnaire(db, bank, params.code, query.answers),
  }),
  route({
    name: "getQuestionnaireImage",
    summary: "Download an image of a questionnaire",
    method: "get",
    path: "/questionnaires/{code}/images/{name}",
    permission: "use",
    mediaTypes: ["image/*"],
    handle: ({ db, bank, params }) => getQuestionnaireImage(db, bank, params.code, params.name),
  }),
  route({
    name: "voidQuestionnaire",
    summary: "Void a questionnaire",
    description: "Its set stays issued.",
    method: "post",
    path: "/questionnaires/{code}/void",
    permission: "edit",
    body: voidingSchema,
    once: true,
    answer: questionnaireSchema,
    handle: ({ db, bank, params, body, caller }) => voidQuestionnaire(db, bank, params.code, body, caller.actor),
  }),
];
