import { decodeHTMLStrict } from "entities";

type JsonRecord = Record<string, unknown>;

export function isOpenTrivia(record: JsonRecord): boolean {
  return typeof record.question === "string" && "correct_answer" in record && Array.isArray(record.incorrect_answers);
}

/** Open Trivia DB writes all of a record's text with HTML entities, percent escapes or base 64. */
function chooseDecoder({ type, question }: JsonRecord): (text: string) => string {
  if (type === btoa("multiple") || type === btoa("boolean")) return (text) => Buffer.from(text, "base64").toString();
  if (!String(question).includes("%") || /\s/.test(String(question))) return decodeHTMLStrict;
  return (text) => new URLSearchParams(`text=${text}`).get("text") ?? text;
}

/**
 * Decodes a record to plain text. Its `type` is dropped and later inferred from the answers, because in Open Trivia DB
 * "multiple" means one right answer among several choices.
 */
export function decodeOpenTrivia(record: JsonRecord): JsonRecord {
  const decode = chooseDecoder(record);
  const decodeValue = (value: unknown) => (typeof value === "string" ? decode(value) : value);
  const fields = Object.entries(record).filter(([name]) => name !== "type");
  return Object.fromEntries(
    fields.map(([name, value]) => [name, Array.isArray(value) ? value.map(decodeValue) : decodeValue(value)]),
  );
}
