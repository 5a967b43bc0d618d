// Takes the name, the id and the email from each row of a class list.
import { isEmail, isRunningNumber, type ListRow } from "./cells.js";
import { isNameRole, type ListColumn } from "./columns.js";
import { readHeading } from "./headings.js";
import type { ColumnRole } from "./schema.js";

export interface Entry extends ListRow {
  name: string;
  id?: string;
  email?: string;
  /** The text of the email's cell, if it is not an email. */
  invalidEmail?: string;
  /** Whether the row has a running number. */
  isNumbered: boolean;
}

const EAST_ASIAN = /^[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{sc=Katakana}ー]+$/u;
const PLACEHOLDER = /^(?:[-–—_.?]*|n\/a|#n\/a|null)$/i;

/** Reads a typed line, such as "1. Ada Lovelace <ada@example.edu>" or "00417 Ada Lovelace". */
function readLine(line: string): Pick<Entry, "name" | "id" | "email" | "isNumbered"> {
  const text = line.replace(/^(?:\d{1,3}[.)、] ?(?=\p{L})|[-*•] )/u, "");
  const words = text.split(" ");
  const last = words.at(-1)!.replace(/^[<(]|[>)]$/g, "");
  const email = words.length > 1 && isEmail(last) ? last : undefined;
  if (email) words.pop();
  const bracketed = /^\(([a-z]{0,3}\d{3,20})\)$/i.exec(words.at(-1)!)?.[1];
  const leading = /^[a-z]{0,3}\d{5,20}$|^0\d{2,3}$/i.exec(words[0]!)?.[0];
  const id = words.length > 1 ? (bracketed ?? leading) : undefined;
  if (id) words.splice(bracketed ? -1 : 0, 1);
  const name = id || email ? words.join(" ").replace(/^[-–] |(?: [-–]|,)$|^"|"$/g, "") : text;
  return { name, id, email, isNumbered: /^\d/.test(line) && text !== line };
}

export function readEntries(rows: readonly ListRow[], columns: readonly ListColumn[]): Entry[] {
  if (columns.length === 1 && columns[0]!.role === "name")
    return rows.map((row) => ({ ...row, ...readLine(row.cells[0] ?? "") }));
  const withRole = (wanted: ColumnRole) => columns.filter(({ role }) => role === wanted);
  const [wholeNames, givenNames, familyNames] = [withRole("name"), withRole("given"), withRole("family")];
  // The particle of a Dutch name, such as "van", has a column of its own, which may follow the family name.
  const isParticle = ({ heading }: ListColumn) => Number(/^tussenvoegsel/i.test(heading));
  familyNames.sort((a, b) => isParticle(b) - isParticle(a));
  const [ids, emails] = [withRole("id"), withRole("email")];
  const isFamilyFirst = familyNames.some(({ heading }) => readHeading(heading)?.language?.isFamilyFirst);
  const hasNames = columns.some(({ role }) => isNameRole(role));
  const numbers = columns.slice(0, 2).find(({ role, values }) => role === "skip" && isRunningNumber(values));
  return rows.map((row) => {
    const read = (chosen: readonly ListColumn[]) =>
      chosen
        .map(({ position }) => row.cells[position] ?? "")
        .filter((cell) => !PLACEHOLDER.test(cell))
        .join(" ");
    const [given, family, address] = [read(givenNames), read(familyNames), read(emails).replace(/^mailto:/i, "")];
    const parts = EAST_ASIAN.test(family + given)
      ? [family + given]
      : isFamilyFirst
        ? [family, given]
        : [given, family];
    // Brightspace writes # before each id, so that a spreadsheet keeps its zeros. Some programs write 12 as 12.0.
    const id = read(ids).replace(/^#|(?<=^\d{1,20})\.0$/g, "") || undefined;
    const email = isEmail(address) ? address : undefined;
    return {
      ...row,
      name: hasNames ? [read(wholeNames), ...parts].filter(Boolean).join(" ") : (id ?? email ?? ""),
      id,
      email,
      invalidEmail: address && !email ? address : undefined,
      isNumbered: /^\d+[.)]?$/.test(row.cells[numbers?.position ?? -1] ?? ""),
    };
  });
}
