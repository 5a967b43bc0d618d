import { UnreadableFile } from "./conversion/reading.js";
import { asInvalidFile, readRows } from "./rows/read.js";
import { textOf } from "./table/table.js";
import { fold } from "./table/vocabulary.js";

const WHOLE_NAME =
  /^(?:candidates?|names?|fullname|students?|studentname|nombre|nombrecompleto|alumn[oa]|nom|eleve|nome|aluno|schuler)$/;
const FIRST_NAME = /^(?:firstname|givenname|first|vorname|prenom|nombre|nome)$/;
const LAST_NAME = /^(?:lastname|surname|familyname|last|nachname|name|nom|apellidos?|cognome|sobrenome|apelido)$/;
const OTHER_NAME = /^(?:id|studentid|idnumber|username|email|emailaddress)$/;

/** Of cells from a spreadsheet, numbers and email addresses count only where there is nothing else. */
function nameOnLine(line: string): string {
  const cells = line
    .split("\t")
    .map((cell) => cell.trim().replace(/^"([^"]*)"$/, "$1"))
    .filter(Boolean);
  const words = cells.filter((cell) => !/^[\d.]+$|^\S+@\S+$/.test(cell));
  return (words.length > 0 ? words : cells).join(" ");
}

/** The candidates of a class list: a table with a column of names, or else one candidate a line. */
export async function readClassList(file: string, bytes: Uint8Array): Promise<string[]> {
  try {
    const { rows: all, text: given } = await readRows(file, bytes);
    const text = given ?? all.map(({ cells }) => cells.map(textOf).join("\t")).join("\n");
    const [header, ...rows] = all;
    const headings = header?.cells.map((cell) => fold(textOf(cell))) ?? [];
    const find = (pattern: RegExp) => headings.findIndex((heading) => pattern.test(heading));
    const columns = [[find(FIRST_NAME), find(LAST_NAME)], [find(WHOLE_NAME)], [find(OTHER_NAME)]].find(
      (found) => !found.includes(-1),
    );
    if (!columns) return text.split("\n").map(nameOnLine).filter(Boolean);
    // In a list of one column, a comma is part of the name.
    if (headings.length === 1) return rows.map(({ cells }) => cells.map(textOf).filter(Boolean).join(", "));
    return rows.map(({ cells, place }) => {
      const name = columns
        .map((column) => textOf(cells[column]))
        .join(" ")
        .trim();
      if (name === "") throw new UnreadableFile(place, "unreadable", "the candidate's name is empty.");
      return name;
    });
  } catch (error) {
    throw asInvalidFile(error);
  }
}
