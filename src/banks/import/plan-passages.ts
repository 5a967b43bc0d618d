// Decides which passage of the bank each passage of a file is, and gives the file's questions those ids.
import { isDeepStrictEqual } from "node:util";
import { problemAt, warningAt, type FilePassage, type Problem } from "../../formats/conversion/reading.js";
import { phrase, setOption } from "../../messages.js";
import { fingerprint } from "../../questions/fingerprint.js";
import { passageFingerprint, type BankPassage, type Passage } from "../../questions/passage.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { quote } from "../../wording.js";
import type { BankState } from "./bank-state.js";
import type { CheckedFile, IncomingQuestion } from "./incoming.js";
import type { ImportOptions } from "./options.js";

export interface PassagePlan {
  /** The file's questions, without those whose passage is missing or refused. */
  rows: IncomingQuestion[];
  /** The passages that are new or changed. */
  changes: BankPassage[];
  problems: Problem[];
}

const MIN_SHARED_RUNS = 0.6;
/** Any two long texts share most of their short runs of letters. */
const RUN_LENGTH = 6;

function isSimilar(a: Passage, b: Passage): boolean {
  const [runsOfA, runsOfB] = [a, b].map((passage) => {
    const text = toPlainTextQuestion(passage).text + passage.images.map(({ name }) => name).join();
    return new Set(Array.from({ length: text.length }, (_, start) => text.slice(start, start + RUN_LENGTH)));
  }) as [Set<string>, Set<string>];
  const shared = [...runsOfA].filter((run) => runsOfB.has(run)).length;
  return 2 * shared >= MIN_SHARED_RUNS * (runsOfA.size + runsOfB.size);
}

function withPassage(row: IncomingQuestion, passage: string): IncomingQuestion {
  const question = { ...row.question, passage };
  return { ...row, question, fingerprint: fingerprint(question) };
}

export async function planPassages(
  bank: BankState,
  { incoming, passages }: Pick<CheckedFile, "incoming" | "passages">,
  { onConflict, idPrefix = "" }: ImportOptions,
): Promise<PassagePlan> {
  const plan: PassagePlan = { rows: [], changes: [], problems: [] };
  const rowsOf = new Map<string, IncomingQuestion[]>();
  for (const row of incoming) {
    const { passage } = row.question;
    if (passage !== undefined && !rowsOf.get(passage)?.push(row)) rowsOf.set(passage, [row]);
  }
  if (rowsOf.size + passages.length === 0) return { ...plan, rows: incoming };
  const idByFingerprint = new Map(bank.passageByFingerprint);
  const claimed = new Set(passages.map((passage) => idByFingerprint.get(passage.fingerprint)));
  const storedById = new Map(bank.questions.map((question) => [question.id, question]));
  const byFile = new Map<string | null, Set<string>>();
  for (const { source, content } of bank.questions)
    if (content.passage !== undefined)
      byFile.set(source, (byFile.get(source) ?? new Set<string>()).add(content.passage));

  /** Whether the file's passage is a corrected copy of a stored one: it has a similar text, and one of its questions. */
  function isEditOf({ id, content }: FilePassage, stored: BankPassage): boolean {
    const isStored = (row: IncomingQuestion) =>
      storedById.get(row.id ?? "")?.content.passage === stored.id ||
      bank.slotByFingerprint.has(withPassage(row, stored.id).fingerprint);
    return (rowsOf.get(id)?.some(isStored) ?? true) && isSimilar(content, stored);
  }

  function findEdited(passage: FilePassage): BankPassage | undefined {
    const ofRows = (rowsOf.get(passage.id) ?? []).flatMap((row) => storedById.get(row.id ?? "")?.content.passage ?? []);
    return [...new Set([...ofRows, ...(byFile.get(passage.place.file) ?? [])])]
      .flatMap((id) => (claimed.has(id) ? [] : bank.passages.get(id)!))
      .find((stored) => isEditOf(passage, stored));
  }

  function store(id: string, passage: FilePassage): string {
    const change = { id, ...passage.content };
    if (!isDeepStrictEqual(change, bank.passages.get(id))) plan.changes.push(change);
    idByFingerprint.set(passage.fingerprint, id);
    claimed.add(id);
    return id;
  }

  /** Returns the id that the passage has in the bank, or undefined if it is refused. */
  function place(passage: FilePassage): string | undefined {
    const { place, hasOwnId, content } = passage;
    if (!hasOwnId && bank.passages.has(content.text)) return content.text;
    const ownId = hasOwnId ? idPrefix + passage.id : passage.id;
    const knownId = idByFingerprint.get(passage.fingerprint);
    const known = bank.passages.get(knownId ?? "");
    if (known && passageFingerprint(known) !== passage.fingerprint) {
      if (onConflict === "replace") return store(known.id, passage);
      const message = phrase`the passage ${quote(known.id)} has been edited since it had this text, and that edit is kept.${setOption("onConflict", { goal: "To use the version in the file", value: "replace" })}`;
      if (onConflict === "refuse") plan.problems.push(warningAt(place, "assumed", message, { option: "onConflict" }));
    } else if (known?.id === ownId && hasOwnId) return store(ownId, { ...passage, content: { ...known, ...content } });
    if (knownId !== undefined) return knownId;

    const stored = hasOwnId ? bank.passages.get(ownId) : findEdited(passage);
    if (!stored) return store(ownId, passage);
    if (onConflict !== "replace" && hasOwnId && !isEditOf(passage, stored)) {
      const message = phrase`the bank has another passage with the id ${quote(ownId)}, and its questions would get this text.${setOption("idPrefix", { goal: "To add this passage beside it" })}${setOption("onConflict", { goal: "To replace it", value: "replace" })}`;
      return void plan.problems.push(problemAt(place, "repeated-id", message, { option: "idPrefix" }));
    }
    const message = `this text replaces that of the passage ${quote(stored.id)}, for all its questions. Issued papers keep the earlier text.`;
    plan.problems.push(warningAt(place, "assumed", message));
    return store(stored.id, { ...passage, content: { ...stored, ...content } });
  }

  const ids = new Map<string, string | undefined>();
  await forEachInTimeSlices(
    passages.filter(({ id, hasOwnId }) => hasOwnId || rowsOf.has(id)),
    (passage) => ids.set(passage.id, place(passage)),
  );
  await forEachInTimeSlices(incoming, (row) => {
    const named = row.question.passage;
    if (named === undefined) return void plan.rows.push(row);
    const id = ids.has(named) ? ids.get(named) : bank.passages.get(named)?.id;
    if (id !== undefined) return void plan.rows.push(id === named ? row : withPassage(row, id));
    const message = ids.has(named)
      ? `the question needs the passage ${quote(named)}, which cannot be stored.`
      : `the question names the passage ${quote(named)}, which is neither in this file nor in the bank. Add that passage first, or give its whole text here.`;
    plan.problems.push(problemAt(row.place, "invalid-question", message, { id: row.id }));
  });
  return plan;
}
