import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { QuizmintError } from "../../errors.js";
import { LMS_NAMES } from "../../formats/gradebook/lms-layouts.js";
import type { TableFormat, WrittenFile } from "../../formats/rows/write.js";
import type { LedgerFilter } from "../../ledger/list.js";
import { selectPapers } from "../../ledger/select-papers.js";
import { invalidFieldsError } from "../../validation.js";
import { exportGradebook } from "../gradebook.js";
import { writeByQuestion } from "./by-question.js";
import { writeForLms } from "./for-lms.js";
import { lmsOptionsSchema, type LayoutOptions } from "./options.js";

export async function exportGradebookInLayout(
  db: Db,
  bank: Bank,
  filter: LedgerFilter,
  { layout = "by-paper", format, ...options }: LayoutOptions & { format: TableFormat },
): Promise<WrittenFile> {
  if (layout !== "by-paper" && layout !== "by-question") {
    if (format !== "csv")
      throw new QuizmintError("invalid-request", `The gradebook for ${LMS_NAMES[layout]} is a CSV file, not XLSX.`);
    return writeForLms(db, await selectPapers(db, bank, filter), layout, options);
  }
  const errors = lmsOptionsSchema
    .keyof()
    .options.filter((field) => options[field] !== undefined)
    .map((field) => ({ field, message: "applies only to the layout of an LMS" }));
  if (errors.length > 0) throw invalidFieldsError(errors, "the request");
  return layout === "by-paper"
    ? exportGradebook(db, bank, filter, format)
    : writeByQuestion(db, await selectPapers(db, bank, filter), format);
}
