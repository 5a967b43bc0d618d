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
import { importFile } from "../../banks/import/import.js";
import { importOptionsSchema } from "../../banks/import/options.js";
import { importReportSchema } from "../../banks/import/report.js";
import { pageQuerySchema } from "../../db/page.js";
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
    refusals: ["already-exists"],
    answer: bankViewSchema,
    handle: async ({ db, body }) => viewBank(await createBank(db, body)),
  }),
  route({
    name: "listBanks",
    summary: "List the banks that the key may use",
    method: "get",
    path: "/banks",
    permission: "use",
    query: pageQuerySchema.extend({ archived: flagSchema.default(false).describe("Lists the archived ones instead.") }),
    answer: pageSchema(bankViewSchema),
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
    answer: bankViewSchema,
    handle: ({ bank }) => viewBank(bank),
  }),
  route({
    name: "changeBank",
    summary: "Rename, archive or restore a bank",
    description: "An archived bank can be read and checked, but takes no edits and issues nothing.",
    method: "patch",
    path: "/banks/{bank}",
    permission: "edit",
    body: bankChangeSchema,
    answer: bankViewSchema,
    handle: async ({ db, bank, body }) => viewBank(await changeBank(db, bank, body)),
  }),
  route({
    name: "importFile",
    summary: "Import a file of questions",
    description: "All or nothing. Importing a file again changes nothing, and an edited question keeps its slot.",
    method: "post",
    path: "/banks/{bank}/imports",
    permission: "edit",
    query: importOptionsSchema,
    body: uploadSchema,
    idempotent: true,
    refusals: ["invalid-file", "limit-exceeded", "bank-archived"],
    answer: importReportSchema,
    handle: async ({ db, bank, body, query }) => (await importFile(db, bank, body, query)).report,
  }),
  route({
    name: "exportBank",
    summary: "Export a bank's questions",
    description:
      "The header Quizmint-Left-Out counts the questions that the format cannot hold, and an LMS will not see.",
    method: "get",
    path: "/banks/{bank}/export",
    permission: "edit",
    query: exportOptionsSchema,
    mediaTypes: BANK_MEDIA_TYPES,
    handle: ({ db, bank, query }) => exportBank(db, bank, query),
  }),
  route({
    name: "getTemplate",
    summary: "Download a table to fill in",
    method: "get",
    path: "/template",
    permission: "edit",
    query: z.strictObject({ format: z.enum(TABLE_FORMATS).default("xlsx") }),
    mediaTypes: Object.values(TABLE_MEDIA_TYPES),
    handle: ({ query }) => writeTemplate(query.format),
  }),
  route({
    name: "putImage",
    summary: "Supply or replace an image",
    description: "Questionnaires that were issued keep the image that they had.",
    method: "put",
    path: "/banks/{bank}/images/{name}",
    permission: "edit",
    body: uploadSchema,
    refusals: ["invalid-file", "bank-archived"],
    answer: imageViewSchema,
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
