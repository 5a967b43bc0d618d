import { LIMITS } from "../limits.js";
import { UnreadableFile } from "./conversion/reading.js";
import { limitRows, readRows, toInvalidFileError } from "./rows/read.js";
import { cellText } from "./table/table.js";
import { normalizeText } from "./table/vocabulary.js";

const FULL_NAME_HEADING =
  /^(?:candidates?|names?|fullname|students?|studentname|nombre|nombrecompleto|alumn[oa]|nom|eleve|nome|aluno|schuler)$/;
const FIRST_NAME_HEADING = /^(?:firstname|givenname|first|vorname|prenom|nombre|nome)$/;
const LAST_NAME_HEADING =
  /^(?:lastname|surname|familyname|last|nachname|name|nom|apellidos?|cognome|sobrenome|apelido)$/;
const ID_HEADING = /^(?:id|studentid|idnumber|username|email|emailaddress)$/;

/**
 * Reads the name on one line, which may be several cells pasted from a spreadsheet. Cells that hold a number or an
 * email address are used only if the line has no other cells.
 */
function readNameFromLine(line: string): string {
  const cells = line
    .split("\t")
    .map((cell) => cell.trim().replace(/^"([^"]*)"$/, "$1"))
    .filter(Boolean);
  const nameCells = cells.filter((cell) => !/^[\d.]+$|^\S[^\s@]*@\S+$/.test(cell));
  return (nameCells.length > 0 ? nameCells : cells).join(" ");
}

/** Reads the candidates' names from a class list: either a table with a column of names, or one name on each line. */
export async function readClassList(file: string, bytes: Uint8Array): Promise<string[]> {
  try {
    const { rows: allRows, text: fileText } = await readRows(
      file,
      bytes,
      [],
      limitRows(LIMITS.questionnairesPerRequest, "candidate"),
    );
    const text = fileText ?? allRows.map(({ cells }) => cells.map(cellText).join("\t")).join("\n");
    const [header, ...rows] = allRows;
    const headings = header?.cells.map((cell) => normalizeText(cellText(cell))) ?? [];
    const findColumn = (pattern: RegExp) => headings.findIndex((heading) => pattern.test(heading));
    const nameColumns = [
      [findColumn(FIRST_NAME_HEADING), findColumn(LAST_NAME_HEADING)],
      [findColumn(FULL_NAME_HEADING)],
      [findColumn(ID_HEADING)],
    ].find((found) => !found.includes(-1));
    if (!nameColumns) return text.split("\n").map(readNameFromLine).filter(Boolean);
    // In a list of one column, a comma is part of the name.
    if (headings.length === 1) return rows.map(({ cells }) => cells.map(cellText).filter(Boolean).join(", "));
    return rows.map(({ cells, place }) => {
      const name = nameColumns
        .map((column) => cellText(cells[column]))
        .join(" ")
        .trim();
      if (name === "")
        throw new UnreadableFile(place, "unreadable", "the candidate's name is empty. Fill it in, or delete the row.");
      return name;
    });
  } catch (error) {
    throw toInvalidFileError(error);
  }
}
