import { forEachInTimeSlices } from "../../time-slicing.js";
import { parseUpload } from "../../workers.js";
import { checkFile, shareFieldList, type CheckedFile, type ImportUpload } from "./incoming.js";

export async function parseInWorker(upload: ImportUpload): Promise<CheckedFile> {
  const file = await parseUpload("banks/import/worker.js", checkFile, { ...upload, filename: upload.options.filename });
  const rows = file.incoming;
  await forEachInTimeSlices(rows.keys(), (position) => shareFieldList(rows[position]!, rows[position - 1]));
  return file;
}
