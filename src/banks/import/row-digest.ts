// A row's digest is two hashes: one of the question's body (its text, choices and key), and one of its metadata (such
// as the topic and tags). Comparing digests shows which of the two parts has changed since the row was last imported.
import { createHash } from "node:crypto";
import type { Question } from "../../questions/question.js";

const METADATA_FIELDS = ["topic", "tags", "difficulty", "points", "retired"];

function splitQuestion(question: Question): [body: object, metadata: object] {
  const part = (isMetadata: boolean) =>
    Object.fromEntries(Object.entries(question).filter(([field]) => METADATA_FIELDS.includes(field) === isMetadata));
  return [part(false), part(true)];
}

/** `fieldsInFile` lists the fields that the file provides for this row. */
export function computeRowDigest(question: Question, fieldsInFile: readonly string[]): string {
  const hash = (part: object, i: number) =>
    createHash("sha256")
      .update(JSON.stringify([part, fieldsInFile.filter((field) => METADATA_FIELDS.includes(field) === (i === 1))]))
      .digest("base64url")
      .slice(0, 12);
  return splitQuestion(question).map(hash).join(" ");
}

/**
 * Merges a row with the stored question. If the body or the metadata of the row has not changed since the last import,
 * the stored version of that part is kept, so that importing again does not undo an edit made in Quizmint.
 */
export function keepLaterEdits(fromRow: Question, digest: string, stored: Question, lastDigest: string): Question {
  const [storedParts, rowParts, lastHashes] = [splitQuestion(stored), splitQuestion(fromRow), lastDigest.split(" ")];
  const [body, metadata] = digest.split(" ").map((hash, i) => (hash === lastHashes[i] ? storedParts : rowParts)[i]);
  return { ...body, ...metadata } as Question;
}
