import { z } from "zod";
import {
  bankChangeSchema,
  bankViewSchema,
  changeBank,
  createBank,
  listBanks,
  newBankSchema,
  viewBank,
} from "../../banks/banks.js";
import { exportBank, exportOptionsSchema } from "../../banks/export.js";
import { getImage, imageViewSchema, putImage } from "../../banks/images.js";
import { importOptionsSchema } from "../../banks/import/options.js";
import { importReportSchema } from "../../banks/import/report.js";
import { pageQuerySchema } from "../../db/page.js";
import { importFile } from "../../editing/import-file.js";
import { TABLE_FORMATS, TABLE_MEDIA_TYPES } from "../../formats/rows/write.js";
import { BANK_MEDIA_TYPES, writeTemplate } from "../../formats/write-bank.js";
import { flagSchema } from "../../validation.js";
import { pageSchema, route, uploadSchema } from "../route.js";

export const bankRoutes = [
  route({
    name: "createBank",
    summary: "Create a bank",
    method: "post",
    path: "/banks",
    permission: "edit",
    allBanks: true,
    body: newBankSchema,
    status: 201,
    idempotent: true,
    errorCodes: ["already-exists"],
    reply: bankViewSchema,
    handle: async ({ db, body }) => viewBank(await createBank(db, body)),
  }),
  route({
    name: "listBanks",
    summary: "List the banks that your API key may use",
    method: "get",
    path: "/banks",
    permission: "use",
    query: pageQuerySchema.extend({
      archived: flagSchema
        .default(false)
        .describe("If true, the list has the archived banks instead of the active banks."),
    }),
    reply: pageSchema(bankViewSchema),
    async handle({ db, caller, query }) {
      const { data, nextCursor } = await listBanks(db, { ...query, only: caller.banks ?? undefined });
      return { data: data.map(viewBank), nextCursor };
    },
  }),
  route({
    name: "getBank",
    summary: "Read a bank",
    method: "get",
    path: "/banks/{bank}",
    permission: "use",
    reply: bankViewSchema,
    handle: ({ bank }) => viewBank(bank),
  }),
  route({
    name: "changeBank",
    summary: "Rename, archive or restore a bank",
    description:
      "You can read an archived bank and check sets against its ledger, but you cannot edit it or issue from it.",
    method: "patch",
    path: "/banks/{bank}",
    permission: "edit",
    body: bankChangeSchema,
    reply: bankViewSchema,
    handle: async ({ db, bank, body }) => viewBank(await changeBank(db, bank, body)),
  }),
  route({
    name: "importFile",
    summary: "Import a file of questions",
    description:
      "If the file has an error, nothing is imported, unless you set skipInvalid. Importing the same file " +
      "again changes nothing. An edited question keeps its slot.",
    method: "post",
    path: "/banks/{bank}/imports",
    permission: "edit",
    query: importOptionsSchema,
    body: uploadSchema,
    idempotent: true,
    errorCodes: ["invalid-file", "limit-exceeded", "bank-archived"],
    reply: importReportSchema,
    handle: async ({ db, bank, body, query, caller }) => (await importFile(db, bank, body, query, caller)).report,
  }),
  route({
    name: "exportBank",
    summary: "Export a bank's questions",
    description:
      "Some formats cannot hold every type of question, and an LMS will not see those questions. The " +
      "Quizmint-Left-Out header of the reply says how many there are. The Quizmint-Scored-Differently header " +
      "counts the questions that an LMS will score by another rule.",
    method: "get",
    path: "/banks/{bank}/export",
    permission: "edit",
    query: exportOptionsSchema,
    mediaTypes: BANK_MEDIA_TYPES,
    handle: ({ db, bank, query }) => exportBank(db, bank, query),
  }),
  route({
    name: "getTemplate",
    summary: "Download a spreadsheet template for writing questions",
    method: "get",
    path: "/template",
    permission: "edit",
    query: z.strictObject({ format: z.enum(TABLE_FORMATS).default("xlsx") }),
    mediaTypes: Object.values(TABLE_MEDIA_TYPES),
    handle: ({ query }) => writeTemplate(query.format),
  }),
  route({
    name: "putImage",
    summary: "Upload or replace an image",
    description: "Questionnaires that were already issued keep the old image.",
    method: "put",
    path: "/banks/{bank}/images/{name}",
    permission: "edit",
    body: uploadSchema,
    errorCodes: ["invalid-file", "bank-archived"],
    reply: imageViewSchema,
    handle: ({ db, bank, params, body }) => putImage(db, bank, params.name, body),
  }),
  route({
    name: "getImage",
    summary: "Download an image",
    method: "get",
    path: "/banks/{bank}/images/{name}",
    permission: "edit",
    mediaTypes: ["image/*"],
    handle: ({ db, bank, params }) => getImage(db, bank, params.name),
  }),
];
