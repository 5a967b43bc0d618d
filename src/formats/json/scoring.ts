// What a JSON file says about scoring outside Quizmint's own layout.
import { scoringSchema } from "../../questions/scoring-rule.js";
import { quote } from "../../wording.js";
import { removeFloatError } from "../conversion/credit.js";
import { warningAt, type FileLocation, type SourceFile } from "../conversion/reading.js";
import { detectRole } from "../table/vocabulary.js";
import { isRecord, type JsonRecord } from "./record.js";

/** Turns `scoring`, as Quizmint writes it, into the columns that a table has for it. */
export function flattenScoring({ scoring, ...record }: JsonRecord): JsonRecord {
  if (!isRecord(scoring)) return scoring === undefined ? record : { ...record, scoring };
  const { data } = scoringSchema.safeParse(scoring);
  if (!data) return { ...record, scoring: JSON.stringify(scoring) };
  return {
    ...record,
    scoring: data.multiple,
    ...(data.wrong !== undefined && { penalty: `${removeFloatError(100 * data.wrong)}%` }),
  };
}

/** A table has no place for the score of each choice. Warns once, at the first record that has such scores. */
export function warnOfChoiceScores(items: [FileLocation, JsonRecord][], { problems }: SourceFile): void {
  for (const [place, record] of items) {
    const names = Object.values(record).filter(Array.isArray).flat().filter(isRecord).flatMap(Object.keys);
    const name = names.find((field) => /^(?:credit|fraction|score|points|marks?|weight|penalty)$/i.test(field));
    if (name === undefined) continue;
    const message = `the ${quote(name)} of each choice was not read, here or in later questions. To keep partial credit, write the questions in Quizmint's own JSON layout.`;
    problems.push(warningAt(place, "ignored", message));
    return;
  }
}

/** A rule that stands beside the list of questions is the rule of a whole quiz, and a bank has no such rule. */
export function warnOfQuizScoring(document: JsonRecord, { file, problems }: SourceFile): void {
  const name = Object.keys(document).find(
    (field) => document[field] && ["penalty", "scoring"].includes(detectRole(field) ?? ""),
  );
  if (name === undefined) return;
  const message = `${quote(name)} was not read, because it is not part of a question. Set the scoring rule on the exam instead.`;
  problems.push(warningAt({ file }, "ignored", message));
}
