// Decides what each question of a file is to a bank: new, revised, unchanged, a duplicate or a problem.
import { isDeepStrictEqual } from "node:util";
import {
  describeLocation,
  problemAt,
  warningAt,
  type FileLocation,
  type Problem,
} from "../../formats/conversion/reading.js";
import { phrase, setOption } from "../../messages.js";
import { eachWithPauses } from "../../pause.js";
import { keepsEarlierKey } from "../../questions/correction.js";
import { fingerprint, haveSameKey } from "../../questions/fingerprint.js";
import type { Question } from "../../questions/question.js";
import { areUnrelated } from "../../questions/similarity.js";
import { quote } from "../../wording.js";
import { makeId } from "../question-ids.js";
import type { QuestionChange, StoredQuestion } from "../revisions.js";
import { digestOf, withLaterEdits } from "./digest.js";
import { findEditedRows } from "./edited-rows.js";
import { mergeWithStored, type IncomingQuestion } from "./incoming.js";
import type { ImportOptions } from "./options.js";
import type { Duplicate } from "./report.js";
import type { BankState } from "./state.js";
import { withoutClashingIds } from "./weak-ids.js";

export interface ImportPlan {
  /** The whole bank as it will stand, by slot. */
  questions: StoredQuestion[];
  changes: QuestionChange[];
  /** Each question of the file that has a slot of its own. */
  kept: { place: FileLocation; question: QuestionChange }[];
  duplicates: Duplicate[];
  problems: Problem[];
}

export async function planImport(
  bank: BankState,
  rows: readonly IncomingQuestion[],
  onConflict: ImportOptions["onConflict"],
): Promise<ImportPlan> {
  const file = await withoutClashingIds(bank, rows);
  const questions = [...bank.questions];
  const [duplicates, problems]: [Duplicate[], Problem[]] = [[], []];
  const slotByFingerprint = new Map(bank.slotByFingerprint);
  const slotById = new Map(questions.map(({ id, slot }) => [id, slot]));
  const idsInFile = new Set(file.map(({ id }) => id));
  /** By slot, what the file has made of it. */
  const claims = new Map<number, ImportPlan["kept"][number] & { isChange: boolean }>();
  const edits = await findEditedRows(bank, file);

  /** The stored question that a row stands for, if any. */
  function targetOf(incoming: IncomingQuestion): StoredQuestion | undefined {
    if (incoming.id !== undefined) return questions[slotById.get(incoming.id) ?? -1];
    const twin = questions[slotByFingerprint.get(incoming.fingerprint) ?? -1];
    // A row with no id speaks only for a question that came from this same file. Any other it can only repeat.
    const isOwn = twin?.source === incoming.place.file && !claims.has(twin.slot) && !idsInFile.has(twin.id);
    return isOwn ? twin : edits.get(incoming);
  }

  function repeat(incoming: IncomingQuestion, twin: StoredQuestion): void {
    const { place, id, question } = incoming;
    const earlier = claims.get(twin.slot)?.place;
    const isCurrent = fingerprint(twin.content) === incoming.fingerprint;
    const other = `${isCurrent ? "" : "an earlier wording of "}${quote(twin.id)}${earlier ? ` (${describeLocation(earlier)})` : " in the bank"}`;
    const conflicts = isCurrent && !haveSameKey(question, twin.content);
    if (conflicts && onConflict === "refuse") {
      const what = phrase`this is the same question as ${other}, but with another answer. Correct one of them.${setOption("onConflict", { goal: "To choose between them instead", value: "keep or replace" })}`;
      return void problems.push(
        problemAt(place, "conflicting-key", what, { id, option: "onConflict", candidates: ["keep", "replace"] }),
      );
    }
    if (conflicts && onConflict === "replace") {
      const revised = mergeWithStored(incoming, twin.content);
      if ("severity" in revised) return void problems.push(revised);
      claim(earlier ?? place, { ...twin, content: revised.question, fingerprint: revised.fingerprint });
      if (!earlier) return;
    }
    const outcome = !conflicts
      ? "so it takes no slot of its own"
      : onConflict === "keep"
        ? "whose answer was kept"
        : "whose answer it replaced";
    duplicates.push({
      ...place,
      id,
      duplicateOf: twin.id,
      message: `${describeLocation(place)}: this is the same question as ${other}, ${outcome}.`,
    });
  }

  function claim(place: FileLocation, question: QuestionChange): void {
    const { id, slot, content } = question;
    claims.set(slot, { place, question, isChange: !isDeepStrictEqual(content, bank.questions[slot]?.content) });
    questions[slot] = question;
    slotById.set(id, slot);
    slotByFingerprint.set(question.fingerprint, slot);
  }

  function contentOf(
    { place, question }: IncomingQuestion,
    digest: string,
    target: StoredQuestion | undefined,
  ): Question {
    const last = target && bank.digests[target.slot];
    if (!last || onConflict === "replace" || isDeepStrictEqual(question, target.content)) return question;
    const content = withLaterEdits(question, digest, target.content, last);
    if (onConflict === "refuse" && !isDeepStrictEqual(content, question)) {
      const what = phrase`${quote(target.id)} has been edited since this row was imported, and keeps that edit.${setOption("onConflict", { goal: "To take the file's version", value: "replace" })}`;
      problems.push(
        warningAt(place, "assumed", what, { id: target.id, option: "onConflict", candidates: ["keep", "replace"] }),
      );
    }
    return content;
  }

  function keep(row: IncomingQuestion, revised: IncomingQuestion, target: StoredQuestion | undefined): void {
    const { place } = row;
    const digest = digestOf(row.question, row.mentioned);
    const content = contentOf(revised, digest, target);
    const slot = target?.slot ?? questions.length;
    const id = target?.id ?? row.id ?? makeId(slot, (made) => slotById.has(made) || idsInFile.has(made));
    const source = row.id === undefined ? place.file : null;
    const print = content === revised.question ? revised.fingerprint : fingerprint(content);
    claim(place, { id, slot, source, digest, content, fingerprint: print });
    if (!target || !claims.get(slot)!.isChange) return;
    const effect = bank.hasResponses && effectOnMarks(target, content);
    if (effect) problems.push(warningAt(place, "assumed", effect, { id }));
    const before = `${quote(id)}, which was ${quote(target.content.text)}`;
    if (edits.has(row))
      problems.push(warningAt(place, "assumed", `this has no id, and was taken as an edit of ${before}.`));
    else if (areUnrelated(content, target.content)) {
      const what = phrase`this replaces ${before}. If the two files hold different questions that only have the same ids, import the first file again.${setOption("idPrefix", { goal: "When you then import this file" })}`;
      problems.push(warningAt(place, "assumed", what, { id, option: "idPrefix" }));
    }
  }

  await eachWithPauses(file, (row) => {
    const { place, id } = row;
    const target = targetOf(row);
    const incoming = target ? mergeWithStored(row, target.content) : row;
    if ("severity" in incoming) return void problems.push(incoming);
    const twin = questions[slotByFingerprint.get(incoming.fingerprint) ?? -1];
    const earlier = target && claims.get(target.slot)?.place;

    if (earlier && twin !== target) {
      problems.push(
        problemAt(place, "repeated-id", `the id ${quote(target.id)} is already used at ${describeLocation(earlier)}.`, {
          id,
        }),
      );
    } else if (twin && (!target || earlier)) {
      repeat(incoming, twin);
    } else if (twin && target && twin !== target) {
      const what = `${quote(target.id)} would become the question that the bank has or had as ${quote(twin.id)}. An id must stay with its question: give a new question a new id.`;
      problems.push(problemAt(place, "moved-question", what, { id }));
    } else {
      keep(row, incoming, target);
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

function effectOnMarks({ id, content: before }: StoredQuestion, content: Question): string | undefined {
  if (keepsEarlierKey(before, [{ content, remarks: null }]))
    return `this changes both the wording and the key of ${quote(id)}, so earlier papers keep their key until you say otherwise.`;
  return fingerprint(content) === fingerprint(before) && !haveSameKey(content, before)
    ? `this changes the key of ${quote(id)}, so every paper that had it is marked again.`
    : undefined;
}
