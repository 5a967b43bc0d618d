import { pageQuerySchema } from "../../db/page.js";
import { changeExam, examChangeOptionsSchema } from "../../editing/change-exam.js";
import { capacityQuerySchema, capacitySchema, reportCapacity } from "../../exams/capacity.js";
import { examChangeSchema } from "../../exams/change-exam.js";
import { createExam, examViewSchema, getExam, listExams, newExamSchema } from "../../exams/exams.js";
import { examPlanSchema, planExam, planQuerySchema } from "../../exams/plan.js";
import { examReportSchema, reportOnExam } from "../../exams/report.js";
import { pageSchema, route } from "../route.js";

export const examRoutes = [
  route({
    name: "createExam",
    summary: "Create an exam",
    description:
      "Each section picks questions from its own pool. A question that matches several sections belongs only " +
      "to the first of them.",
    method: "post",
    path: "/banks/{bank}/exams",
    permission: "edit",
    body: newExamSchema,
    status: 201,
    idempotent: true,
    errorCodes: [
      "already-exists",
      "rules-unmet",
      "too-few-questions",
      "unknown-question",
      "limit-exceeded",
      "bank-archived",
    ],
    reply: examViewSchema,
    handle: ({ db, bank, body }) => createExam(db, bank, body),
  }),
  route({
    name: "listExams",
    summary: "List a bank's exams",
    method: "get",
    path: "/banks/{bank}/exams",
    permission: "use",
    query: pageQuerySchema,
    reply: pageSchema(examViewSchema),
    handle: ({ db, bank, query }) => listExams(db, bank, query),
  }),
  route({
    name: "getExam",
    summary: "Read an exam",
    method: "get",
    path: "/banks/{bank}/exams/{exam}",
    permission: "use",
    reply: examViewSchema,
    handle: ({ db, bank, params }) => getExam(db, bank, params.exam),
  }),
  route({
    name: "changeExam",
    summary: "Change an exam's title or rules",
    description:
      "Set a rule to null to remove it. You cannot lower maxOverlap below the number of questions that two of " +
      "the exam's papers already share. If the scoring changes, every paper of the exam is marked again.",
    method: "patch",
    path: "/banks/{bank}/exams/{exam}",
    permission: "edit",
    query: examChangeOptionsSchema,
    body: examChangeSchema,
    errorCodes: ["rules-unmet", "too-few-questions", "unknown-question", "bank-archived"],
    reply: examViewSchema,
    handle: ({ db, bank, params, body, query, caller }) => changeExam(db, bank, params.exam, body, query, caller.actor),
  }),
  route({
    name: "planExam",
    summary: "Find out how many papers an exam's rules allow",
    method: "get",
    path: "/banks/{bank}/exams/{exam}/plan",
    permission: "edit",
    query: planQuerySchema,
    errorCodes: ["rules-unmet", "too-few-questions"],
    reply: examPlanSchema,
    handle: ({ db, bank, params, query }) => planExam(db, bank, params.exam, query),
  }),
  route({
    name: "reportOnExam",
    summary: "Report on the question use, overlap and difficulty of an exam's papers",
    method: "get",
    path: "/banks/{bank}/exams/{exam}/report",
    permission: "use",
    errorCodes: ["too-few-questions"],
    reply: examReportSchema,
    handle: ({ db, bank, params }) => reportOnExam(db, bank, params.exam),
  }),
  route({
    name: "getCapacity",
    summary: "Count the total, issued and remaining sets for a paper size or an exam",
    method: "get",
    path: "/banks/{bank}/capacity",
    permission: "use",
    query: capacityQuerySchema,
    errorCodes: ["too-few-questions"],
    reply: capacitySchema,
    handle: ({ db, bank, query }) => reportCapacity(db, bank, query),
  }),
];
