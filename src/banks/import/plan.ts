// Decides what each question of a file is to a bank: new, revised, unchanged, a duplicate or a problem.
import { isDeepStrictEqual } from "node:util";
import { describePlace, problemAt, warningAt, type Place, type Problem } from "../../formats/reading.js";
import { eachWithPauses } from "../../pause.js";
import { fingerprint, haveSameKey } from "../../questions/fingerprint.js";
import { quote } from "../../wording.js";
import { makeId } from "../question-ids.js";
import type { QuestionChange, StoredQuestion } from "../revisions.js";
import { matchEditedRows } from "./edited-rows.js";
import { checkDraft, type Incoming } from "./incoming.js";
import type { Duplicate } from "./report.js";

export interface BankState {
  /** By slot. */
  questions: readonly StoredQuestion[];
  /** The slot of every wording that the bank ever had. */
  slotByFingerprint: ReadonlyMap<string, number>;
}

export interface Plan {
  changes: QuestionChange[];
  /** Each question of the file that has a slot of its own, as it will stand. */
  kept: { place: Place; question: QuestionChange }[];
  duplicates: Duplicate[];
  problems: Problem[];
}

export async function planImport(bank: BankState, file: readonly Incoming[]): Promise<Plan> {
  const plan: Plan = { changes: [], kept: [], duplicates: [], problems: [] };
  const questions = [...bank.questions];
  const slotByFingerprint = new Map(bank.slotByFingerprint);
  const slotById = new Map(questions.map(({ id, slot }) => [id, slot]));
  const idsInFile = new Set(file.map(({ id }) => id));
  /** Where in the file each slot has been spoken for. */
  const claimedAt = new Map<number, Place>();
  const edits = findEditedRows(bank, file);

  /** The stored question that a row stands for, if any. */
  function targetOf(incoming: Incoming): StoredQuestion | undefined {
    if (incoming.id !== undefined) return questions[slotById.get(incoming.id) ?? -1];
    const twin = questions[slotByFingerprint.get(incoming.fingerprint) ?? -1];
    // A row with no id speaks only for a question that came from this same file. Any other it can only repeat.
    const isOwn = twin?.source === incoming.place.file && !claimedAt.has(twin.slot) && !idsInFile.has(twin.id);
    return isOwn ? twin : edits.get(incoming);
  }

  function repeat({ place, id, question }: Incoming, twin: StoredQuestion, isCurrent: boolean): void {
    const earlier = claimedAt.get(twin.slot);
    const other = `${isCurrent ? "" : "an earlier wording of "}${quote(twin.id)}${earlier ? ` (${describePlace(earlier)})` : " in the bank"}`;
    if (isCurrent && !haveSameKey(question, twin.content)) {
      const what = `this is the same question as ${other}, but with another answer. Correct or remove one of them.`;
      plan.problems.push(problemAt(place, "conflicting-key", what, { id }));
    } else {
      const message = `${describePlace(place)}: this is the same question as ${other}, so it takes no slot of its own.`;
      plan.duplicates.push({ ...place, id, duplicateOf: twin.id, message });
    }
  }

  function keep(incoming: Incoming, target: StoredQuestion | undefined): void {
    const slot = target?.slot ?? questions.length;
    const id = target?.id ?? incoming.id ?? makeId(slot, (made) => slotById.has(made) || idsInFile.has(made));
    const source = incoming.id === undefined ? incoming.place.file : null;
    const question = { id, slot, source, content: incoming.question, fingerprint: incoming.fingerprint };
    if (!isDeepStrictEqual(question.content, target?.content)) plan.changes.push(question);
    plan.kept.push({ place: incoming.place, question });
    questions[slot] = question;
    slotById.set(id, slot);
    slotByFingerprint.set(question.fingerprint, slot);
    claimedAt.set(slot, incoming.place);
  }

  await eachWithPauses(file, (row) => {
    const { place, id } = row;
    const target = targetOf(row);
    const incoming = target ? checkDraft(row, target.content) : row;
    if ("severity" in incoming) return void plan.problems.push(incoming);
    const twin = questions[slotByFingerprint.get(incoming.fingerprint) ?? -1];
    const earlier = target && claimedAt.get(target.slot);

    if (earlier && twin !== target) {
      plan.problems.push(
        problemAt(place, "repeated-id", `the id ${quote(target.id)} is already used at ${describePlace(earlier)}.`, {
          id,
        }),
      );
    } else if (twin && (!target || earlier)) {
      repeat(incoming, twin, fingerprint(twin.content) === incoming.fingerprint);
    } else if (twin && target && twin !== target) {
      const what = `${quote(target.id)} would become the question that the bank has or had as ${quote(twin.id)}. An id must stay with its question: give a new question a new id.`;
      plan.problems.push(problemAt(place, "moved-question", what, { id }));
    } else {
      keep(incoming, target);
      if (target && edits.has(row)) {
        plan.problems.push(
          warningAt(
            place,
            "assumed",
            `this has no id, and was taken as an edit of ${quote(target.id)}, which was ${quote(target.content.text)}.`,
          ),
        );
      }
    }
  });
  return plan;
}

function findEditedRows(
  { questions, slotByFingerprint }: BankState,
  file: readonly Incoming[],
): Map<Incoming, StoredQuestion> {
  const files = new Set<string | null>(file.map(({ place }) => place.file));
  const present = new Set(file.map(({ fingerprint }) => slotByFingerprint.get(fingerprint)));
  const ids = new Set(file.map(({ id }) => id));
  const own = questions.filter(({ source }) => files.has(source));
  const gone = own.filter(({ slot, id }) => !present.has(slot) && !ids.has(id));
  const fresh = file.filter(({ id, fingerprint }) => id === undefined && !slotByFingerprint.has(fingerprint));
  return matchEditedRows(fresh, gone, own.length - gone.length);
}
