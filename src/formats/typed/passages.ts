// Finds the passages of a typed exam: the texts before a question that it shares with the questions after it.
import { findPassageReference } from "../../questions/references.js";
import { findStatedReach, isOnlyInstruction } from "../conversion/description-words.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { Description, warningAt, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { joinTexts } from "../conversion/rich-text.js";
import { EMBEDDED } from "./document.js";
import { hasBreakBefore, type Line } from "./lines.js";
import { render } from "./render.js";
import type { TypedQuestion } from "./typed-question.js";

const POINTS_TO_TEXT =
  /\b(?:refers?|based on|relates?|concern|read|use|study|consider|lea|lee|lisez|lesen|leia|leggi)\b|阅读|閱讀|根据/i;
const READ_THE_TEXT =
  /^(?:directions: |instructions: )?(?:please )?(?:read|study|use|look at) (?:the|this) (?:\p{L}{1,20} ){0,2}(?:passage|text|extract|excerpt|poem|story|article|case|scenario|information|table|figure|graph|diagram)\b/iu;
const PASSAGE_HEADING = /^(?:reading )?passage(?: (?:\d{1,2}|[a-z]|[ivx]{2,4}))?[.:]?$/i;
const MAX_LEAD_LENGTH = 300;
/** A longer line is a whole paragraph, and not a verse or a line that was wrapped by hand. */
const MAX_WRAPPED_LENGTH = 120;
/** So many questions after a text without a lead are searched for words such as "the passage above". */
const QUESTIONS_TO_SEARCH = 3;

function isLeadLine({ text }: Line): boolean {
  const start = text.slice(0, MAX_LEAD_LENGTH);
  const reach = findStatedReach(start);
  if (reach) return POINTS_TO_TEXT.test(start) || start.startsWith(`${reach.words}:`) || text === reach.words;
  return READ_THE_TEXT.test(start) || PASSAGE_HEADING.test(start);
}

function hasSubstance(lines: readonly Line[]): boolean {
  const text = lines.map((line) => line.text).join("\n");
  return text.includes(EMBEDDED) || !isOnlyInstruction({ text, format: "plain", images: [] });
}

/** The position of the line that announces a passage, such as "Questions 3 to 5 refer to this text", or -1. */
export function findPassageStart(lines: readonly Line[]): number {
  const start = lines.findIndex(isLeadLine);
  return start !== -1 && hasSubstance(lines.slice(start)) ? start : -1;
}

/** A text that nothing announces is a passage only if a question after it speaks of one. It is taken out of `loose`. */
export function takeUnannouncedPassages(questions: readonly TypedQuestion[], loose: Line[][]): void {
  for (const [at, question] of questions.entries()) {
    const { textBefore } = question;
    if (!textBefore || question.passage) continue;
    const next = questions.slice(at, at + QUESTIONS_TO_SEARCH);
    const end = next.findIndex((other) => other !== question && (other.passage ?? other.textBefore));
    const isSpokenOf = (end === -1 ? next : next.slice(0, end)).some(
      ({ stem }) => stem.length === 1 && findPassageReference(stem[0]!.text),
    );
    const position = isSpokenOf ? loose.indexOf(textBefore) : -1;
    // The title of the exam, and lines such as "Name: ____", stand before the first passage.
    const from =
      at > 0
        ? 0
        : textBefore.findIndex(
            (line) =>
              (line.text.length > 40 && !line.text.includes("__") && hasSubstance([line])) || line.text === EMBEDDED,
          );
    if (position === -1 || from === -1 || !hasSubstance(textBefore)) continue;
    question.passage = textBefore.splice(from);
    if (from === 0) loose.splice(position, 1);
  }
}

/** Returns the entry for the passage before a question, if it has one. */
export function readPassageBefore(question: TypedQuestion, source: SourceFile, loose: Line[][]): ParsedItem[] {
  const { passage: lines, number } = question;
  if (!lines) return [];
  const { place } = lines[0]!;
  const reach = findStatedReach(lines.map(({ text }) => text).join("\n"));
  if (reach?.first !== undefined && number !== undefined && reach.first !== number) {
    const message = `this text says "${reach.words}", but the question after it has the number ${number}. Correct the numbers, so that it can be their passage.`;
    source.problems.push(warningAt(place, "doubtful", message));
    loose.push(lines);
    return [];
  }
  const lost = lines.find((line) => line.lost?.length);
  if (lost)
    source.problems.push(warningAt(lost.place, "left-out", `the passage has ${lost.lost![0]!}, which cannot be kept.`));
  const paragraphs: Line[][] = [];
  for (const [at, line] of lines.entries()) {
    const startsParagraph = hasBreakBefore(line) || (lines[at - 1]?.text.length ?? 0) > MAX_WRAPPED_LENGTH;
    if (startsParagraph || !paragraphs.at(-1)?.push(line)) paragraphs.push([line]);
  }
  const read = () => {
    throw new Description(
      joinTexts(
        paragraphs.map((paragraph) => render(paragraph)),
        "\n\n",
      ),
    );
  };
  return [toParsedItem(source, { place }, read)];
}
