// Decides what an edit of a question means for the papers that have its earlier versions.
import { isDeepStrictEqual } from "node:util";
import type { Bank } from "../banks/banks.js";
import { loadWordingVersions } from "../banks/passages.js";
import type { Db } from "../db/client.js";
import { isTypedPart, type Blank, type Question } from "../questions/question.js";
import { areUnrelated } from "../questions/similarity.js";
import { applyKey } from "../scoring/apply-key.js";
import { isSameKey, isSameWording } from "../scoring/key.js";
import type { ScoreChanges } from "../scoring/score-changes.js";
import { markTyped } from "../scoring/typed.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import { plural, quote, quoteList } from "../wording.js";
import type { Author } from "./history.js";
import { inRegradeTransaction } from "./lock.js";
import { storeRegrades, type Regrade } from "./regrade.js";
import { compareKey, loadIssuedVersions, type QuestionVersion } from "./versions.js";

export interface Edit {
  slot: number;
  before: Question;
  after: Question;
  /** The version of the bank since which the question's passage has had its wording. If unset, it is looked up. */
  passageVersion?: number;
}

/** What the edit did to earlier papers, in sentences for the author. */
export interface EditEffect extends ScoreChanges {
  notes: { slot: number; message: string }[];
}

function changesKey({ before, after }: Edit): boolean {
  const keyed = applyKey(before, after);
  return !keyed || !isSameKey(keyed, before);
}

/**
 * Without `remark`, only what is certain happens: a new key reaches the papers that have exactly this wording and
 * this passage, unless the author has kept them on an earlier key.
 */
function isCertainCorrection(version: QuestionVersion, { before, after, passageVersion = 0 }: Edit): boolean {
  const wasKept = version.regrades.at(-1)?.kind === "kept" && compareKey(version, before) !== "current-key";
  return isSameWording(version.issued, after) && version.firstBankVersion >= passageVersion && !wasKept;
}

/** `remark` names no version, so it spares those that have been given another key, and those that share only the id. */
function isMeantByRemark(version: QuestionVersion, edit: Edit): boolean {
  const { issued } = version;
  if (isSameWording(issued, edit.after) || isSameWording(issued, edit.before)) return true;
  return !areUnrelated(issued, edit.after) && (!changesKey(edit) || compareKey(version, edit.before) === "current-key");
}

function planRegrade(version: QuestionVersion, edit: Edit, remark: boolean | undefined): Regrade | undefined {
  const hasNewKey = changesKey(edit);
  if (remark === false && !hasNewKey) {
    // With no edit at all, this takes back the last request to apply the current key.
    if (!isDeepStrictEqual(edit.before, edit.after) || version.regrades.at(-1)?.kind !== "current-key")
      return undefined;
    return { version, kind: "kept", keyed: version.regrades.at(-2)?.content ?? version.issued };
  }
  if (compareKey(version, edit.after) !== "earlier-key") return undefined;
  if (remark === false) return { version, kind: "kept", keyed: version.keyed };
  if (!(remark ? isMeantByRemark(version, edit) : isCertainCorrection(version, edit))) return undefined;
  return { version, kind: hasNewKey ? "correction" : "current-key", keyed: applyKey(version.issued, edit.after)! };
}

function describeEffect(
  versions: readonly QuestionVersion[],
  edit: Edit,
  regraded: ReadonlySet<QuestionVersion>,
): string[] {
  const id = quote(versions[0]?.id ?? "");
  const stateOf = (version: QuestionVersion) => (regraded.has(version) ? "regraded" : compareKey(version, edit.after));
  const sentences = {
    regraded: (papers: string) => `The key of ${id} has changed, so it is marked again on ${papers}.`,
    "earlier-key": (papers: string) =>
      `The new key of ${id} was not applied to ${papers}, which keep their key. If that key was a mistake, regrade the question.`,
    "key-not-on-paper": (papers: string) =>
      `The new key of ${id} does not fit ${papers}, which keep their key. This happens when a right choice has a new text. If those papers had no right answer, drop the question.`,
  };
  return Object.entries(sentences).flatMap(([state, describe]) => {
    const papers = versions.reduce((sum, version) => sum + (stateOf(version) === state ? version.papers : 0), 0);
    return papers > 0 ? describe(plural(papers, "earlier paper")) : [];
  });
}

/** Lists the typed answers that the author accepted on these papers, and that earn nothing under the new key. */
function listLostAcceptances({ version, keyed }: Regrade): string[] {
  if (!version.regrades.some(({ kind }) => kind === "accepted")) return [];
  const listParts = (question: Question): (Question | Blank)[] =>
    question.type === "fill-in-blanks" ? question.blanks : [question];
  return listParts(version.keyed).flatMap((part, position) => {
    const earnsUnder = (question: Question, text: string) => {
      const other = listParts(question)[position]!;
      return isTypedPart(other) && markTyped(other, text).share > 0;
    };
    const listed = part.type === "short-answer" ? part.answers : part.type === "numerical" ? part.acceptedTexts : [];
    return (listed ?? [])
      .map(({ text }) => text)
      .filter(
        (text) => earnsUnder(version.keyed, text) && !earnsUnder(version.issued, text) && !earnsUnder(keyed, text),
      );
  });
}

function describeLostAcceptances(regrades: readonly Regrade[]): string[] {
  const lost = [...new Set(regrades.flatMap(listLostAcceptances))];
  if (lost.length === 0) return [];
  return [
    `The new key of ${quote(regrades[0]!.version.id)} leaves out ${quoteList(lost)}, which you had accepted. To give those points back, accept each answer again in the review.`,
  ];
}

async function listRelevantEdits(bank: Bank, allEdits: readonly Edit[], remark?: boolean): Promise<Edit[]> {
  const edits: Edit[] = [];
  if (bank.issuedCount > 0n)
    await forEachInTimeSlices(allEdits, (edit) => (remark !== undefined || changesKey(edit)) && edits.push(edit));
  return edits;
}

async function planRegrades(db: Db, bank: Bank, edits: readonly Edit[], remark?: boolean) {
  const versionsBySlot = await loadIssuedVersions(
    db,
    bank,
    edits.map(({ slot }) => slot),
  );
  const passageVersions = await loadWordingVersions(db, bank, [
    ...new Set(edits.flatMap(({ after }) => after.passage ?? [])),
  ]);
  const regrades: Regrade[] = [];
  const notes: EditEffect["notes"] = [];
  await forEachInTimeSlices(edits, (given) => {
    const edit = { ...given, passageVersion: given.passageVersion ?? passageVersions.get(given.after.passage ?? "") };
    const versions = versionsBySlot.get(edit.slot)!;
    const planned = versions.flatMap((version) => planRegrade(version, edit, remark) ?? []);
    regrades.push(...planned);
    if (remark === false) return;
    const messages = describeEffect(versions, edit, new Set(planned.map(({ version }) => version)));
    messages.push(...describeLostAcceptances(planned));
    notes.push(...messages.map((message) => ({ slot: edit.slot, message })));
  });
  return { regrades, notes };
}

/** The notes that `regradeAfterEdits` would give. This marks nothing again, and takes no lock. */
export async function previewRegradeNotes(db: Db, bank: Bank, allEdits: readonly Edit[]): Promise<EditEffect["notes"]> {
  const edits = await listRelevantEdits(bank, allEdits);
  return edits.length === 0 ? [] : (await planRegrades(db, bank, edits)).notes;
}

/** Call this after storing the edits, in the same transaction. */
export async function regradeAfterEdits(
  tx: Db,
  bank: Bank,
  allEdits: readonly Edit[],
  { remark, dryRun, ...author }: Author & { remark?: boolean; dryRun?: boolean },
): Promise<EditEffect> {
  const edits = await listRelevantEdits(bank, allEdits, remark);
  if (edits.length === 0) return { changed: 0, changes: [], notes: [] };
  return inRegradeTransaction(tx, bank, { dryRun }, async (_tx, locked) => {
    const { regrades, notes } = await planRegrades(tx, locked, edits, remark);
    return { ...(await storeRegrades(tx, locked, regrades, author)), notes };
  });
}
