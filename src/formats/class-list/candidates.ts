// Turns the rows below a class list's header into candidates, and says why any row is not one.
import { phrase, setOption } from "../../messages.js";
import { candidateSchema, identityOf, type Candidate } from "../../requests/candidate.js";
import { describeFieldErrors, validate } from "../../validation.js";
import { quote } from "../../wording.js";
import { problemAt, warningAt } from "../conversion/reading.js";
import { describeCells, type ListRow } from "./cells.js";
import type { ListColumn } from "./columns.js";
import { readEntries, type Entry } from "./entries.js";
import { createJudge } from "./judge.js";
import type { ClassList } from "./schema.js";

export const leaveOut = ({ place, cells }: ListRow, reason: string) => ({
  row: place.row,
  text: describeCells(cells),
  reason,
});

/** Returns the candidate, or what is wrong with the row. */
function toCandidate({ name, id, email, cells }: Entry, headerWidth: number): Candidate | string {
  if (cells.slice(headerWidth).some(Boolean))
    return "the row has more cells than the headings. Put quotes around a name that contains the separator.";
  if (name === "") return "the candidate's name is empty. Fill it in, or delete the row.";
  if (/^\d(?:[.,]\d+)?E\+\d+$/i.test(id ?? ""))
    return `a spreadsheet has rounded the id to ${quote(id!)}. Export the list again, or format its column as text.`;
  const result = validate(candidateSchema, { ...(id && { id }), name, ...(email && { email }) });
  return "value" in result ? result.value : describeFieldErrors(result.errors, "the row");
}

export function readCandidates(
  rows: readonly ListRow[],
  columns: readonly ListColumn[],
  { headerWidth, mayHaveTitle }: { headerWidth: number; mayHaveTitle: boolean },
): Pick<ClassList, "candidates" | "leftOut" | "problems"> {
  const { candidates, leftOut, problems }: ReturnType<typeof readCandidates> = {
    candidates: [],
    leftOut: [],
    problems: [],
  };
  const entries = readEntries(rows, columns);
  const judge = createJudge(entries, columns, mayHaveTitle);
  const firstEntries = new Map<string, Entry>();
  for (const [at, entry] of entries.entries()) {
    const { place, name, id, email, invalidEmail } = entry;
    const verdict = judge(entry, at);
    if (verdict && "leftOut" in verdict) {
      leftOut.push(leaveOut(entry, verdict.leftOut));
      continue;
    }
    const candidate = toCandidate(entry, headerWidth);
    if (typeof candidate === "string") {
      problems.push(problemAt(place, "unreadable", candidate));
      continue;
    }
    const first = firstEntries.get(identityOf(candidate));
    if (first && (id ?? email) !== undefined) {
      const message = phrase`${quote(name)} has the same ${id ? "id" : "email"}, ${quote((id ?? email)!)}, as ${quote(first.name)} in row ${first.place.row}. Correct one of them.${setOption("columns", { goal: "To read another column instead" })}`;
      if (first.name === name) leftOut.push(leaveOut(entry, `It repeats row ${first.place.row}.`));
      else problems.push(problemAt(place, "repeated-id", message, { option: "columns" }));
      continue;
    }
    if (first) {
      const message = `${quote(name)} is also in row ${first.place.row}. If these are two people, give each an id or an email.`;
      problems.push(warningAt(place, "assumed", message));
    } else firstEntries.set(identityOf(candidate), entry);
    if (verdict) {
      const remedy =
        at === 0 && mayHaveTitle
          ? setOption("headerRow", { goal: "To leave it out as a heading", value: String(place.row) })
          : " If it is not a candidate, delete the row.";
      const message = phrase`${quote(name)} ${verdict.doubt}${remedy}${setOption("acceptDoubtful", { goal: "To give it a paper" })}`;
      problems.push(problemAt(place, "doubtful", message, { option: "acceptDoubtful" }));
    }
    if (invalidEmail)
      problems.push(warningAt(place, "left-out", `${quote(invalidEmail)} is not an email, so it is not kept.`));
    candidates.push(candidate);
  }
  return { candidates, leftOut, problems };
}
