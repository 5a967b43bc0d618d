import { utils, write } from "@e965/xlsx";

/** A workbook in a format such as "xls" or "ods". `sheets` has the rows of each sheet, by its name. */
export function saveAs(bookType, sheets) {
  const workbook = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(workbook, utils.aoa_to_sheet(rows), name);
  return write(workbook, { bookType, type: "buffer" });
}
