// Decides which questions a description is the passage of. A description is any text that stands between questions.
// Only Quizmint's own files link the two, so every other decision is reported.
import { posix } from "node:path";
import type { Passage } from "../../questions/passage.js";
import { findPassageReference } from "../../questions/references.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { plural, quote } from "../../wording.js";
import { findStatedReach, isOnlyInstruction, withoutLead, type StatedReach } from "./description-words.js";
import { addPassage } from "./passages.js";
import {
  describeLocation,
  warningAt,
  type ParsedItem,
  type Problem,
  type QuestionDraft,
  type SourceFile,
} from "./reading.js";

/** If more questions follow a description, it is more likely the introduction of a whole quiz. */
const MAX_ASSUMED_REACH = 15;
const HOW_TO_STATE = 'start it with a sentence such as "The next 3 questions refer to this text."';

const isDraft = (entry: ParsedItem): entry is QuestionDraft => "fields" in entry;
const placeOf = (entry: ParsedItem) => {
  const { file, sheet, row, line, item } = isDraft(entry) ? entry.place : entry;
  return { file, sheet, row, line, item };
};
const refersToPassage = (entry: ParsedItem) =>
  isDraft(entry) && typeof entry.fields.text === "string" && findPassageReference(entry.fields.text) !== undefined;
const textOf = (passage: Passage) => toPlainTextQuestion(passage).text;

/** Returns the entries without the descriptions that became passages. Their questions are changed in place. */
export function attachDescriptions(all: ParsedItem[], source: SourceFile): ParsedItem[] {
  const entries = all.filter((entry) => !source.ownPassages.has(entry));
  if (source.descriptions.size === 0) return entries;
  /** What stands for a description among the entries: a warning that it was left out, or nothing. */
  const outcomes = new Map<ParsedItem, Problem | undefined>();
  const leaveOut = (entry: ParsedItem, passage: Passage, reason: string) => {
    const message = `${quote(passage.title ?? textOf(passage))} is a text with nothing to answer. It was left out, because ${reason}`;
    outcomes.set(entry, warningAt(placeOf(entry), "unsupported-type", message, { id: entry.id }));
  };

  function attach(entry: ParsedItem, passage: Passage, questions: readonly ParsedItem[], reason: string): void {
    const drafts = questions.filter(isDraft).filter(({ fields }) => !fields.passage);
    if (drafts.length === 0) {
      leaveOut(entry, passage, "no question that follows can be about it.");
      return;
    }
    const content = withoutLead(passage);
    const id = addPassage(source, placeOf(entry), content);
    for (const draft of drafts) draft.fields = { ...draft.fields, passage: id };
    const numbers = findStatedReach(textOf(content));
    const message =
      `${quote(textOf(content).replace(/\s+/g, " "))} was made the passage of ${plural(drafts.length, "question")}, up to ` +
      `${describeLocation(drafts.at(-1)!.place)}, ${reason}` +
      (numbers ? ` It still says ${quote(numbers.words)}, which may be wrong on a paper. Edit the passage.` : "");
    source.problems.push(warningAt(placeOf(entry), "assumed", message));
    outcomes.set(entry, undefined);
  }

  /** `texts` stand directly after each other, and `run` has the entries up to the next description. */
  function decide(texts: readonly ParsedItem[], run: readonly ParsedItem[]): void {
    const described = texts.map((entry) => ({ entry, passage: source.descriptions.get(entry)! }));
    const stated = described.map(({ passage }) => findStatedReach(textOf(passage))).findLast(Boolean);
    const candidates = described.filter(({ passage }) => !isOnlyInstruction(passage));
    for (const one of described)
      if (!candidates.includes(one))
        leaveOut(
          one.entry,
          one.passage,
          "it reads like an instruction or a heading. An exam and its sections can have instructions.",
        );
    for (const { entry, passage } of candidates) {
      const reach =
        candidates.length > 1
          ? "it stands next to another such text, so it is not clear which questions it is for. Put each passage directly before its questions."
          : findReach(run, stated);
      if (typeof reach === "string") leaveOut(entry, passage, reach);
      else attach(entry, passage, reach.questions, reach.reason);
    }
  }

  for (const sequence of listSequences(entries, source)) {
    for (let at = 0; at < sequence.length;) {
      const take = (isText: boolean) => {
        const start = at;
        while (at < sequence.length && source.descriptions.has(sequence[at]!) === isText) at++;
        return sequence.slice(start, at);
      };
      decide(take(true), take(false));
    }
  }
  const entriesOf = createSectionLookup(entries);
  for (const section of source.sections) {
    const passage = section.text && source.descriptions.get(section.text);
    if (!passage) continue;
    if (isOnlyInstruction(passage)) leaveOut(section.text!, passage, "it reads like an instruction or a heading.");
    else attach(section.text!, passage, entriesOf(section), "because it stands at the head of their section.");
    const outcome = outcomes.get(section.text!);
    if (outcome) source.problems.push(outcome);
  }
  return entries.flatMap((entry) => (outcomes.has(entry) ? (outcomes.get(entry) ?? []) : entry));
}

/** Returns the questions that a description is for, or the reason why that is not clear. */
function findReach(run: readonly ParsedItem[], stated: StatedReach | undefined) {
  if (stated) {
    return stated.count <= run.length
      ? { questions: run.slice(0, stated.count), reason: `because of the words ${quote(stated.words)}.` }
      : `it says ${quote(stated.words)}, but only ${plural(run.length, "question")} can be meant here. Correct those words.`;
  }
  const topic = run.find(isDraft)?.fields.topic;
  const end = run.findIndex((entry) => isDraft(entry) && entry.fields.topic !== topic);
  const following = end === -1 ? run : run.slice(0, end);
  const advice = `If it is for other questions, ${HOW_TO_STATE}`;
  if (following.length <= MAX_ASSUMED_REACH)
    return { questions: following, reason: `because it stands before them. ${advice}` };
  const last = following.slice(0, MAX_ASSUMED_REACH).findLastIndex(refersToPassage);
  return last === -1
    ? `it is not clear which of the ${plural(following.length, "question")} after it are about it. To make it their passage, ${HOW_TO_STATE}`
    : { questions: following.slice(0, last + 1), reason: `which is the last one that speaks of it. ${advice}` };
}

function groupByFile(entries: readonly ParsedItem[]): Map<string, ParsedItem[]> {
  const byFile = new Map<string, ParsedItem[]>();
  for (const entry of entries) {
    const file = posix.normalize(placeOf(entry).file);
    if (!byFile.get(file)?.push(entry)) byFile.set(file, [entry]);
  }
  return byFile;
}

function createSectionLookup(entries: readonly ParsedItem[]) {
  const byFile = groupByFile(entries);
  return ({ members }: SourceFile["sections"][number]) =>
    members.flatMap((member) => (typeof member === "string" ? (byFile.get(member) ?? []) : member));
}

/** The lists of entries that a candidate sees in a row: the sections of QTI tests, and what is left of each file. */
function listSequences(entries: readonly ParsedItem[], { sections }: SourceFile): ParsedItem[][] {
  const unlisted = new Set(entries);
  const inSections = sections
    .map(createSectionLookup(entries))
    .map((list) => list.filter((entry) => unlisted.delete(entry)));
  return [...inSections, ...groupByFile([...unlisted]).values()];
}
