import { TABLE_MEDIA_TYPES } from "../../formats/rows/write.js";
import { BANK_MEDIA_TYPES } from "../../formats/write-bank.js";
import { ledgerFilterSchema } from "../../ledger/list.js";
import { getLedgerRow } from "../../ledger/questionnaire.js";
import { selectPapers, selectPapersAt } from "../../ledger/select-papers.js";
import {
  exportPapers,
  paperOptionsSchema,
  tableOptionsSchema,
  writeKeyTable,
  writeResponseSheet,
} from "../../printing/export.js";
import { route } from "../route.js";

const PAPER_MEDIA_TYPES = [
  "text/html",
  "application/pdf",
  ...BANK_MEDIA_TYPES.filter((type) => /plain|zip|\/xml/.test(type)),
];
const FORMATS_DESCRIPTION =
  "The html and pdf formats are for candidates, and contain no answer key unless you set answers or results. The " +
  "formats for an LMS always contain the answer key. If a PDF has characters that no font on the server has, the " +
  "Quizmint-Missing-Characters header of the reply says how many there are.";

const tableRouteFields = {
  method: "get" as const,
  permission: "use" as const,
  query: ledgerFilterSchema.extend(tableOptionsSchema.shape),
  mediaTypes: Object.values(TABLE_MEDIA_TYPES),
};

export const paperRoutes = [
  route({
    name: "exportQuestionnaire",
    summary: "Export one questionnaire or its answer key, for printing or for an LMS",
    description: FORMATS_DESCRIPTION,
    method: "get",
    path: "/questionnaires/{code}/export",
    permission: "use",
    query: paperOptionsSchema,
    errorCodes: ["no-browser"],
    mediaTypes: PAPER_MEDIA_TYPES,
    handle: async ({ db, bank, params, query, settings }) => {
      const { position } = await getLedgerRow(db, bank, params.code);
      return exportPapers(db, bank, await selectPapersAt(db, bank, [position]), query, settings);
    },
  }),
  route({
    name: "exportPapers",
    summary: "Export many questionnaires or their answer keys as one file",
    description: `${FORMATS_DESCRIPTION} Voided questionnaires are left out by default.`,
    method: "get",
    path: "/banks/{bank}/papers",
    permission: "use",
    query: ledgerFilterSchema.extend(paperOptionsSchema.shape),
    errorCodes: ["no-browser", "limit-exceeded"],
    mediaTypes: PAPER_MEDIA_TYPES,
    handle: async ({ db, bank, query, settings }) =>
      exportPapers(db, bank, await selectPapers(db, bank, query), query, settings),
  }),
  route({
    name: "exportKeyTable",
    summary: "Export the answer keys of many questionnaires as one table",
    path: "/banks/{bank}/key-table",
    ...tableRouteFields,
    handle: async ({ db, bank, query }) => writeKeyTable(await selectPapers(db, bank, query), query.format),
  }),
  route({
    name: "exportResponseSheet",
    summary: "Download a table for entering the candidates' responses",
    path: "/banks/{bank}/response-sheet",
    ...tableRouteFields,
    handle: async ({ db, bank, query }) => writeResponseSheet(await selectPapers(db, bank, query), query.format),
  }),
];
