import { forEachInTimeSlices } from "../../time-slicing.js";
import { parseUpload } from "../../workers.js";
import { checkFile, type CheckedFile, type ImportUpload } from "./incoming.js";

export async function parseInWorker(upload: ImportUpload): Promise<CheckedFile> {
  const file = await parseUpload("banks/import/worker.js", checkFile, { ...upload, filename: upload.options.filename });
  // Most rows have the same fields, so they can share one list.
  let fields: string[] = [];
  await forEachInTimeSlices(file.incoming, (row) => {
    if (row.fieldsInFile.join() === fields.join()) row.fieldsInFile = fields;
    else fields = row.fieldsInFile;
  });
  return file;
}
