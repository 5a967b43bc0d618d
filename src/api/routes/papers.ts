import { TABLE_MEDIA_TYPES } from "../../formats/rows/write.js";
import { BANK_MEDIA_TYPES } from "../../formats/write-bank.js";
import { ledgerFilterSchema } from "../../ledger/list.js";
import { getPaper } from "../../ledger/questionnaire.js";
import { selectPapers } from "../../ledger/select-papers.js";
import {
  exportPapers,
  paperOptionsSchema,
  tableOptionsSchema,
  writeKeyTable,
  writeResponseSheet,
} from "../../printing/export.js";
import { route } from "../route.js";

const PAPER_TYPES = [
  "text/html",
  "application/pdf",
  ...BANK_MEDIA_TYPES.filter((type) => /plain|zip|\/xml/.test(type)),
];
const FORMATS = "html and pdf are for candidates, and hold no key. The formats for an LMS hold it.";

const table = {
  method: "get" as const,
  permission: "use" as const,
  query: ledgerFilterSchema.extend(tableOptionsSchema.shape),
  mediaTypes: Object.values(TABLE_MEDIA_TYPES),
};

export const paperRoutes = [
  route({
    name: "exportQuestionnaire",
    summary: "A questionnaire, or its key, to print or for an LMS",
    description: FORMATS,
    method: "get",
    path: "/questionnaires/{code}/export",
    permission: "use",
    query: paperOptionsSchema,
    refusals: ["no-browser"],
    mediaTypes: PAPER_TYPES,
    handle: async ({ db, bank, params, query, settings }) =>
      exportPapers(db, bank, [await getPaper(db, bank, params.code)], query, settings),
  }),
  route({
    name: "exportPapers",
    summary: "Many questionnaires, or their keys, in one file",
    description: `${FORMATS} Void questionnaires are left out.`,
    method: "get",
    path: "/banks/{bank}/papers",
    permission: "use",
    query: ledgerFilterSchema.extend(paperOptionsSchema.shape),
    refusals: ["no-browser", "limit-exceeded"],
    mediaTypes: PAPER_TYPES,
    handle: async ({ db, bank, query, settings }) =>
      exportPapers(db, bank, await selectPapers(db, bank, query), query, settings),
  }),
  route({
    name: "exportKeyTable",
    summary: "The keys of many questionnaires as one table",
    path: "/banks/{bank}/key-table",
    ...table,
    handle: async ({ db, bank, query }) => writeKeyTable(await selectPapers(db, bank, query), query.format),
  }),
  route({
    name: "exportResponseSheet",
    summary: "A table in which to fill in the responses",
    path: "/banks/{bank}/response-sheet",
    ...table,
    handle: async ({ db, bank, query }) => writeResponseSheet(await selectPapers(db, bank, query), query.format),
  }),
];
