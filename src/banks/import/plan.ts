// Decides what to do with each question of a file: add it, revise a stored question, leave the bank unchanged, or
// report it as a duplicate or a problem.
import { isDeepStrictEqual } from "node:util";
import {
  describeLocation,
  problemAt,
  warningAt,
  type FileLocation,
  type Problem,
} from "../../formats/conversion/reading.js";
import { phrase, setOption } from "../../messages.js";
import { fingerprint, haveSameKey } from "../../questions/fingerprint.js";
import type { Question } from "../../questions/question.js";
import { areUnrelated } from "../../questions/similarity.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { quote } from "../../wording.js";
import { makeId } from "../question-ids.js";
import type { QuestionChange, StoredQuestion } from "../revisions.js";
import { keepAcceptedAnswers } from "./accepted-answers.js";
import type { BankState } from "./bank-state.js";
import { removeClashingIds } from "./clashing-ids.js";
import { findEditedRows } from "./edited-rows.js";
import { mergeWithStored, type IncomingQuestion } from "./incoming.js";
import type { ImportOptions } from "./options.js";
import type { Duplicate } from "./report.js";
import { computeRowDigest, hasSameTextKey, keepLaterEdits } from "./row-digest.js";

export interface ImportPlan {
  /** Every question that the bank will have after the import, indexed by slot. */
  questions: StoredQuestion[];
  changes: QuestionChange[];
  /** The questions of the file that get or keep a slot. Duplicates and invalid questions are not included. */
  kept: { place: FileLocation; question: QuestionChange }[];
  duplicates: Duplicate[];
  problems: Problem[];
}

export async function planImport(
  bank: BankState,
  rows: readonly IncomingQuestion[],
  onConflict: ImportOptions["onConflict"],
): Promise<ImportPlan> {
  const file = await removeClashingIds(bank, rows);
  const questions = [...bank.questions];
  const [duplicates, problems]: [Duplicate[], Problem[]] = [[], []];
  const slotByFingerprint = new Map(bank.slotByFingerprint);
  const slotById = new Map(questions.map(({ id, slot }) => [id, slot]));
  const idsInFile = new Set(file.map(({ id }) => id));
  /** For each slot that a row of the file has claimed so far, that row's location and its question. */
  const claims = new Map<number, ImportPlan["kept"][number] & { isChange: boolean }>();
  const edits = await findEditedRows(bank, file);

  const fingerprintsInFile = new Set(file.map((row) => row.fingerprint));

  /** Finds the question that this row was before the file gave it a passage. */
  function findWithoutPassage({ question }: IncomingQuestion): StoredQuestion | undefined {
    if (question.passage === undefined) return undefined;
    const bare = fingerprint({ ...question, passage: undefined });
    const stored = questions[slotByFingerprint.get(bare) ?? -1];
    return stored?.content.passage === undefined && !fingerprintsInFile.has(bare) ? stored : undefined;
  }

  /** Finds the stored question that this row updates, if there is one. */
  function findTarget(incoming: IncomingQuestion): StoredQuestion | undefined {
    if (incoming.id !== undefined) return questions[slotById.get(incoming.id) ?? -1];
    const sameQuestion = questions[slotByFingerprint.get(incoming.fingerprint) ?? -1] ?? findWithoutPassage(incoming);
    // A row without an id can update only a question that came from the same file. If it matches a question from
    // anywhere else, it is a duplicate.
    const isFromThisFile =
      sameQuestion?.source === incoming.place.file && !claims.has(sameQuestion.slot) && !idsInFile.has(sameQuestion.id);
    return isFromThisFile ? sameQuestion : edits.get(incoming);
  }

  function handleDuplicate(incoming: IncomingQuestion, sameQuestion: StoredQuestion): void {
    const { place, id, question } = incoming;
    const earlier = claims.get(sameQuestion.slot)?.place;
    const isCurrent = fingerprint(sameQuestion.content) === incoming.fingerprint;
    const other = `${isCurrent ? "" : "an earlier wording of "}${quote(sameQuestion.id)}${earlier ? ` (${describeLocation(earlier)})` : " in the bank"}`;
    const conflicts = isCurrent && !haveSameKey(question, sameQuestion.content);
    if (conflicts && onConflict === "refuse") {
      const message = phrase`this is the same question as ${other}, but with another answer. Correct one of them.${setOption("onConflict", { goal: "To choose between them instead", value: "keep or replace" })}`;
      return void problems.push(
        problemAt(place, "conflicting-key", message, { id, option: "onConflict", candidates: ["keep", "replace"] }),
      );
    }
    if (conflicts && onConflict === "replace") {
      const revised = mergeWithStored(incoming, sameQuestion.content);
      if ("severity" in revised) return void problems.push(revised);
      claimSlot(earlier ?? place, { ...sameQuestion, content: revised.question, fingerprint: revised.fingerprint });
      if (!earlier) return;
    }
    const outcome = !conflicts
      ? "so it was not added again"
      : onConflict === "keep"
        ? "whose answer was kept"
        : "whose answer it replaced";
    duplicates.push({
      ...place,
      id,
      duplicateOf: sameQuestion.id,
      message: `${describeLocation(place)}: this is the same question as ${other}, ${outcome}.`,
    });
  }

  function claimSlot(place: FileLocation, question: QuestionChange): void {
    const { id, slot, content } = question;
    claims.set(slot, { place, question, isChange: !isDeepStrictEqual(content, bank.questions[slot]?.content) });
    questions[slot] = question;
    slotById.set(id, slot);
    slotByFingerprint.set(question.fingerprint, slot);
  }

  /** Returns the content to store for a row. Unless `onConflict` is "replace", edits made in Quizmint are kept. */
  function resolveContent(
    row: IncomingQuestion,
    { place, question }: IncomingQuestion,
    digest: string,
    target: StoredQuestion | undefined,
  ): Question {
    const lastDigest = target && bank.digests[target.slot];
    if (!lastDigest || onConflict === "replace" || isDeepStrictEqual(question, target.content)) return question;
    const withAccepted = keepAcceptedAnswers(question, target.content, (position) =>
      hasSameTextKey(row, target.content, lastDigest, position),
    );
    const content = keepLaterEdits(withAccepted, digest, target.content, lastDigest);
    if (onConflict === "refuse" && !isDeepStrictEqual(content, question)) {
      const finding = isDeepStrictEqual(content, withAccepted)
        ? "keeps the answers that you have accepted for it in Quizmint"
        : "has been edited since this row was imported, and your edit is kept";
      const message = phrase`the question ${quote(target.id)} ${finding}.${setOption("onConflict", { goal: "To use the version in the file", value: "replace" })}`;
      problems.push(
        warningAt(place, "assumed", message, { id: target.id, option: "onConflict", candidates: ["keep", "replace"] }),
      );
    }
    return content;
  }

  function acceptRow(row: IncomingQuestion, revised: IncomingQuestion, target: StoredQuestion | undefined): void {
    const { place } = row;
    const digest = computeRowDigest(row.question, row.fieldsInFile);
    const content = resolveContent(row, revised, digest, target);
    const slot = target?.slot ?? questions.length;
    const id = target?.id ?? row.id ?? makeId(slot, (newId) => slotById.has(newId) || idsInFile.has(newId));
    const source = row.id === undefined ? place.file : null;
    const contentFingerprint = content === revised.question ? revised.fingerprint : fingerprint(content);
    claimSlot(place, { id, slot, source, digest, content, fingerprint: contentFingerprint });
    if (!target || !claims.get(slot)!.isChange) return;
    const before = `${quote(id)}, which was ${quote(target.content.text)}`;
    const oldPassage = target.content.passage;
    if (oldPassage !== undefined && oldPassage !== content.passage) {
      const message = `the question ${quote(id)} was about the passage ${quote(oldPassage)}, and now has ${content.passage === undefined ? "none" : "another"}.`;
      problems.push(warningAt(place, "assumed", message, { id }));
    }
    if (edits.has(row))
      problems.push(warningAt(place, "assumed", `this question has no id, so it was treated as an edit of ${before}.`));
    else if (areUnrelated(content, target.content)) {
      const message = phrase`this question replaces ${before}. If these are different questions that only share an id, import the first file again to restore the earlier question.${setOption("idPrefix", { goal: "When you then import this file" })}`;
      problems.push(warningAt(place, "assumed", message, { id, option: "idPrefix" }));
    }
  }

  await forEachInTimeSlices(file, (row) => {
    const { place, id } = row;
    const target = findTarget(row);
    const incoming = target ? mergeWithStored(row, target.content) : row;
    if ("severity" in incoming) return void problems.push(incoming);
    const sameQuestion = questions[slotByFingerprint.get(incoming.fingerprint) ?? -1];
    const earlier = target && claims.get(target.slot)?.place;

    if (earlier && sameQuestion !== target) {
      problems.push(
        problemAt(
          place,
          "repeated-id",
          `the id ${quote(target.id)} is already used at ${describeLocation(earlier)}. Give each question its own id.`,
          {
            id,
          },
        ),
      );
    } else if (sameQuestion && (!target || earlier)) {
      handleDuplicate(incoming, sameQuestion);
    } else if (sameQuestion && target && sameQuestion !== target) {
      const message =
        `this would make ${quote(target.id)} the same as the question ${quote(sameQuestion.id)}, or as an earlier ` +
        "wording of it. An id must stay with its question, so give each new question a new id.";
      problems.push(problemAt(place, "moved-question", message, { id }));
    } else {
      acceptRow(row, incoming, target);
    }
  });
  const kept = [...claims.values()];
  return {
    questions,
    kept,
    changes: kept.flatMap(({ question, isChange }) => (isChange ? question : [])),
    duplicates,
    problems,
  };
}
