// A row's digest is two hashes: one of the question's body (its text, choices and key), and one of its metadata (such
// as the topic and tags). Comparing digests shows which of the two parts has changed since the row was last imported.
// A hash of each short answer's key follows them.
import { createHash } from "node:crypto";
import { commonFields, type Question } from "../../questions/question.js";
import { listTextParts } from "./accepted-answers.js";
import type { IncomingQuestion } from "./incoming.js";

const METADATA_FIELDS = ["topic", "tags", "difficulty", "points", "retired"];

const hashOf = (value: unknown) => createHash("sha256").update(JSON.stringify(value)).digest("base64url").slice(0, 12);

function splitQuestion(question: Question): [body: object, metadata: object] {
  const part = (isMetadata: boolean) =>
    Object.fromEntries(Object.entries(question).filter(([field]) => METADATA_FIELDS.includes(field) === isMetadata));
  return [part(false), part(true)];
}

/** `fieldsInFile` lists the fields that the file provides for this row. */
export function computeRowDigest(question: Question, fieldsInFile: readonly string[]): string {
  const hash = (part: object, i: number) =>
    hashOf([part, fieldsInFile.filter((field) => METADATA_FIELDS.includes(field) === (i === 1))]);
  const keys = listTextParts(question).map(
    (part) => part && hashOf(part.answers.map(({ text, wildcard = false, credit = 1 }) => [text, wildcard, credit])),
  );
  return [...splitQuestion(question).map(hash), ...keys].join(" ").trimEnd();
}

/** Whether the row gives the short answer at this position the same key as it did when it was last imported. */
export function hasSameTextKey(
  { question, fieldsInFile }: IncomingQuestion,
  stored: Question,
  lastDigest: string,
  position: number,
): boolean {
  const [lastBody, , ...lastKeys] = lastDigest.split(" ");
  if (lastKeys.length > 0)
    return computeRowDigest(question, fieldsInFile).split(" ")[2 + position] === lastKeys[position];
  // An older digest has no hashes of keys. The key is the same if the row, with the stored wording, is the last row.
  const wording = Object.entries(stored).filter(([field]) => field in commonFields && fieldsInFile.includes(field));
  return computeRowDigest({ ...question, ...Object.fromEntries(wording) }, fieldsInFile).split(" ")[0] === lastBody;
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
