import { createExam, examViewSchema, getExam, listExams, newExamSchema } from "../../banks/exams.js";
import { pageQuerySchema } from "../../db/page.js";
import { capacityQuerySchema, capacitySchema, getCapacity } from "../../ledger/capacity.js";
import { pageSchema, route } from "../route.js";

export const examRoutes = [
  route({
    name: "createExam",
    summary: "Save an exam",
    description: "A question that fits several sections belongs to the first.",
    method: "post",
    path: "/banks/{bank}/exams",
    permission: "edit",
    body: newExamSchema,
    status: 201,
    once: true,
    refusals: ["already-exists", "too-few-questions", "unknown-question", "limit-exceeded", "bank-archived"],
    answer: examViewSchema,
    handle: ({ db, bank, body }) => createExam(db, bank, body),
  }),
  route({
    name: "listExams",
    summary: "List a bank's exams",
    method: "get",
    path: "/banks/{bank}/exams",
    permission: "use",
    query: pageQuerySchema,
    answer: pageSchema(examViewSchema),
    handle: ({ db, bank, query }) => listExams(db, bank, query),
  }),
  route({
    name: "getExam",
    summary: "Read an exam",
    method: "get",
    path: "/banks/{bank}/exams/{exam}",
    permission: "use",
    answer: examViewSchema,
    handle: ({ db, bank, params }) => getExam(db, bank, params.exam),
  }),
  route({
    name: "getCapacity",
    summary: "Count the sets of a size or an exam",
    method: "get",
    path: "/banks/{bank}/capacity",
    permission: "use",
    query: capacityQuerySchema,
    refusals: ["too-few-questions"],
    answer: capacitySchema,
    handle: ({ db, bank, query }) => getCapacity(db, bank, query),
  }),
];
