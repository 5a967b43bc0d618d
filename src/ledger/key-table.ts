// The rows of a table of answer keys. Printing writes them, and marking recognises them.
import { presentQuestion } from "../questions/present.js";
import type { PaperItem } from "./papers.js";

/** A key table ends with these columns. They identify each paper fully, and no response sheet has them. */
export const KEY_TABLE_COLUMNS = ["exam", "issuedAt", "bankVersion", "index", "arrangement", "questionIds"] as const;

/** The key of one question, written as an answer would be in a response sheet. */
export function formatKeyCell({ keyed, orders }: PaperItem): string {
  return [presentQuestion(keyed, orders, true).correct ?? ""].flat().join(keyed.type === "fill-in-blanks" ? " | " : "");
}
