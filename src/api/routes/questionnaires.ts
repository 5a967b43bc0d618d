import { z } from "zod";
import { issue } from "../../issuing/issue.js";
import { orderSchema } from "../../issuing/order.js";
import { issueReplySchema } from "../../issuing/request.js";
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
    description:
      "Each questionnaire has a set of questions that the bank has never issued before. Either all the " +
      "requested questionnaires are issued, or none of them is.",
    method: "post",
    path: "/banks/{bank}/questionnaires",
    permission: "use",
    body: orderSchema.meta({ examples: [{ size: 10, count: 3 }] }),
    status: 201,
    idempotent: "by-handler",
    errorCodes: ["exhausted", "rules-unmet", "too-few-questions", "ambiguous-candidate", "bank-archived"],
    reply: issueReplySchema,
    async handle({ db, bank, body, caller, idempotency, markReplayed }) {
      const { reply, replayed } = await issue(db, bank, body, { actor: caller.actor, idempotency });
      if (replayed) markReplayed();
      return reply;
    },
  }),
  route({
    name: "getQuestionnaire",
    summary: "Read a questionnaire as it was issued",
    method: "get",
    path: "/questionnaires/{code}",
    permission: "use",
    query: z.strictObject({
      answers: flagSchema.default(false).describe("If true, the reply includes the answer key and the feedback."),
    }),
    reply: presentedQuestionnaireSchema,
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
    description:
      "A voided questionnaire should no longer be used. It stays in the ledger, so its set is never issued again.",
    method: "post",
    path: "/questionnaires/{code}/void",
    permission: "edit",
    body: voidingSchema,
    idempotent: true,
    reply: questionnaireSchema,
    handle: ({ db, bank, params, body, caller }) => voidQuestionnaire(db, bank, params.code, body, caller.actor),
  }),
];
