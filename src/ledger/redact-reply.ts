// Removes an erased candidate from an API reply that is stored with an idempotency key.
import { quote } from "../wording.js";

const PERSONAL_FIELDS = ["candidate", "candidateId", "candidateEmail", "answer", "comment", "voidReason"];
const SENTENCE_FIELDS = ["notes", "message", "parts"];
/** A message always puts a user's text in quotes. */
const QUOTED_TEXT = /"(?:[^"\\]|\\.)*"?/g;

/** `codes` are those of the candidate's papers, and `details` are their names, ids and emails. */
export function redactReply(json: string, codes: readonly string[], details: readonly string[]): string {
  const [erasedCodes, quotedDetails] = [new Set<unknown>(codes), new Set(details.map(quote))];
  function redactSentence(sentence: unknown): unknown {
    if (typeof sentence !== "string") return sentence;
    // A warning about one of their papers may quote an answer, or their name as somebody misspelled it.
    const isAboutPaper = codes.some((code) => sentence.includes(code));
    return sentence.replace(QUOTED_TEXT, (text) => (isAboutPaper || quotedDetails.has(text) ? "(erased)" : text));
  }
  const blankPersonalField = (key: string, value: unknown) => (PERSONAL_FIELDS.includes(key) ? null : value);
  return JSON.stringify(
    JSON.parse(json, (key, value: unknown): unknown => {
      if (SENTENCE_FIELDS.includes(key))
        return Array.isArray(value) ? value.map(redactSentence) : redactSentence(value);
      const isTheirPaper = erasedCodes.has((value as { code?: unknown } | null)?.code);
      return isTheirPaper ? JSON.parse(JSON.stringify(value), blankPersonalField) : value;
    }),
  );
}
