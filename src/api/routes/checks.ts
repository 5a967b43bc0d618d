import { z } from "zod";
import { requireBank, type Caller } from "../../access/roles.js";
import { getBank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { documentRegistrationSchema, identifyQuestions } from "../../exams/register-document.js";
import { registerPaper } from "../../exams/register-paper.js";
import { queueIfExamHasRules } from "../../issuing/exam-queue.js";
import { closestCountSchema } from "../../ledger/closest.js";
import { questionnaireSchema } from "../../ledger/entry.js";
import { checkText } from "../../ledger/text/check-text.js";
import { readDocument } from "../../ledger/text/read-document.js";
import { textCheckSchema } from "../../ledger/text/schemas.js";
import { LIMITS } from "../../limits.js";
import { labelSchema, slugSchema } from "../../validation.js";
import { formatNumber } from "../../wording.js";
import { route, uploadSchema } from "../route.js";

const CLOSEST_DESCRIPTION = "How many papers to list if the set is not known to be issued. The default is 5.";
const bankSchema = slugSchema.optional().describe("Searches only this bank, instead of all that the key may use.");
const filenameSchema = labelSchema.default("The file").describe("The file's name, which is used in messages.");

async function banksToSearch(db: Db, caller: Caller, slug: string | undefined): Promise<string[] | null> {
  if (slug === undefined) return caller.banks;
  requireBank(caller, slug);
  return [(await getBank(db, slug)).slug];
}

export const checkRoutes = [
  route({
    name: "checkText",
    summary: "Check whether a paper was issued, given its text",
    description: "Finds the text's questions in every bank that the key may use, including archived banks.",
    method: "post",
    path: "/checks",
    permission: "use",
    body: z.strictObject({
      text: z
        .string()
        .describe(`All or part of one paper, in up to ${formatNumber(LIMITS.checkedCharacters)} characters.`),
      bank: bankSchema,
      closest: closestCountSchema.optional().describe(CLOSEST_DESCRIPTION),
    }),
    errorCodes: ["limit-exceeded"],
    reply: textCheckSchema,
    handle: async ({ db, caller, body: { text, bank, closest } }) =>
      checkText(db, text, { banks: await banksToSearch(db, caller, bank), closest }),
  }),
  route({
    name: "checkDocument",
    summary: "Check whether a paper was issued, given its file",
    description: "The body is the bytes of a text file, an HTML file, a Word file (.docx), or a PDF with a text layer.",
    method: "post",
    path: "/document-checks",
    permission: "use",
    query: z.strictObject({
      filename: filenameSchema,
      bank: bankSchema,
      closest: z.coerce.number().pipe(closestCountSchema).optional().describe(CLOSEST_DESCRIPTION),
    }),
    body: uploadSchema,
    errorCodes: ["invalid-file", "limit-exceeded"],
    reply: textCheckSchema,
    async handle({ db, caller, query: { filename, bank, closest }, body }) {
      const banks = await banksToSearch(db, caller, bank);
      return checkText(db, await readDocument(filename, body), { banks, closest });
    },
  }),
  route({
    name: "registerDocument",
    summary: "Register a paper that was made outside Quizmint, given its file",
    description:
      "The body is the bytes of a text file, an HTML file, a Word file (.docx), or a PDF with a text layer. If any text is unplaced or " +
      "any question is in doubt, nothing is registered, and the error unknown-question lists what was found.",
    method: "post",
    path: "/banks/{bank}/document-registrations",
    permission: "use",
    query: documentRegistrationSchema.extend({ filename: filenameSchema }),
    body: uploadSchema,
    status: 201,
    errorCodes: [
      "already-issued",
      "rules-unmet",
      "unknown-question",
      "bank-archived",
      "invalid-file",
      "limit-exceeded",
    ],
    reply: questionnaireSchema,
    async handle({ db, bank, caller, query: { filename, ignoreUnplaced, ...registration }, body }) {
      const questionIds = await identifyQuestions(db, bank, await readDocument(filename, body), ignoreUnplaced);
      return queueIfExamHasRules(db, bank, registration.exam, () =>
        registerPaper(db, bank, { ...registration, questionIds }, caller.actor),
      );
    },
  }),
];
