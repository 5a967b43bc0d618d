import type { QuestionFields } from "../../questions/edit.js";
import { undefinedIfEmpty } from "../conversion/credit.js";
import { findExtrasInComment } from "../conversion/extras.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions } from "../conversion/question-limit.js";
import {
  Description,
  InvalidQuestion,
  toTitle,
  warningAt,
  type ParsedItem,
  type SourceFile,
  type Warn,
} from "../conversion/reading.js";
import { categoryToTopic } from "../moodle/category.js";
import { readAnswers, readFormat, readText, splitOnce, unescapeGift } from "./answers.js";
import { readAnswerLists, readEmbeddedAnswers } from "./blanks.js";
import { CLOZE_BLANK, findAnswerBraces, maskEscapes, splitBlocks } from "./blocks.js";

export function readGift(text: string, source: SourceFile): ParsedItem[] {
  let topic: string | null | undefined;
  const blocks = splitBlocks(text, (count) => requireRoomForQuestions(source, count));
  return blocks.flatMap(({ line, comments, lines, category, hasAssumedParagraphBreak }) => {
    if (category !== undefined) {
      topic = categoryToTopic(category);
      return [];
    }
    const place = { file: source.file, line };
    if (hasAssumedParagraphBreak)
      source.problems.push(
        warningAt(
          place,
          "assumed",
          "the text after the blank line was read as part of this question. Check that it belongs there.",
        ),
      );
    const readLabels = (kind: string) =>
      Array.from(
        comments.join("\n").matchAll(new RegExp(`\\[${kind}:((?:\\\\\\]|[^\\]\\n]){1,400})\\]`, "g")),
        ([, label]) => label!.replaceAll("\\]", "]").trim(),
      );
    const origin = { place, id: readLabels("id")[0], extras: comments.map(findExtrasInComment).find(Boolean) };
    return toParsedItem(source, origin, (warn) => ({
      topic,
      tags: readLabels("tag"),
      ...readQuestion(lines.join("\n").trim(), warn),
    }));
  });
}

/** Moodle also accepts {answer} with no = or ~. The argument of a LaTeX command, as in \sqrt{2}, is not an answer. */
function findBareAnswer(masked: string): { start: number; end: number } | undefined {
  const start = masked.lastIndexOf("{");
  const isLatex = /(?:\\[a-z]{1,20}|[^_]_|[\^}])$/i.test(masked.slice(Math.max(0, start - 25), start));
  return start === -1 || isLatex ? undefined : { start, end: masked.indexOf("}", start) };
}

/** Whether the lines have lettered choices, and either a question mark or a key. */
function isTypedQuestion(lines: readonly string[]): boolean {
  const choiceCount = lines.filter((line) => /^\*?\(?\p{L}[.)]\s/u.test(line)).length;
  return choiceCount > 1 && lines.some((line) => /[?？]$|^\*|^answer\b/i.test(line));
}

function readQuestion(source: string, warn: Warn): QuestionFields {
  const [name, afterName] = source.startsWith("::") ? splitOnce(source.slice(2), "::") : ["", source];
  if (afterName === undefined)
    throw new InvalidQuestion('the title starts with "::" and is never closed. Add "::" after the title.');
  const title = toTitle(unescapeGift(name));
  const masked = maskEscapes(afterName);
  if (CLOZE_BLANK.test(masked)) return { title, images: [], ...readEmbeddedAnswers(afterName, masked, warn) };
  const braces = findAnswerBraces(masked) ?? findBareAnswer(masked);
  if (!braces) {
    const lines = masked.split("\n").map((line) => line.trim());
    if (lines.some((line) => /^[=~]/.test(line) || (line.endsWith("}") && !masked.includes("{"))))
      throw new InvalidQuestion('the answers here have no "{" before them. Put the answers between "{" and "}".');
    if (title === undefined && isTypedQuestion(lines))
      throw new InvalidQuestion(
        'this looks like a question, but it is not written in GIFT as the others are. Put its answers between "{" and "}", with = before the right one and ~ before each wrong one.',
      );
    throw new Description(readText(afterName, readFormat(afterName, "moodle")), title ?? afterName);
  }
  const { start, end } = braces;
  if (end === -1) throw new InvalidQuestion('the "{" of the answers is never closed.');
  if (findAnswerBraces(masked, end)) {
    const fields = readAnswerLists(afterName, masked, warn);
    if (fields) return { title, images: [], ...fields };
    throw new InvalidQuestion(
      "there are two lists of answers here, but a GIFT question can have only one. If these are two questions, put a blank line between them.",
    );
  }

  const [before, after] = [afterName.slice(0, start), afterName.slice(end + 1).replace(/\s\/\/.*/, "")];
  const format = readFormat(before, "moodle");
  const [body, feedback = ""] = splitOnce(afterName.slice(start + 1, end), "####");
  // Answers in the middle of a sentence are shown as "_____". Punctuation after a finished sentence does not count.
  const isMidSentence = /[\p{L}\p{N}]/u.test(after) || (/^\s*[.?!]/.test(after) && !/[.?!:]\s*$/.test(before));
  const stem = isMidSentence ? `${before}_____${after}` : before;
  return {
    title,
    text: undefinedIfEmpty(readText(stem, format)) ?? title ?? "",
    images: [],
    feedback: undefinedIfEmpty(readText(feedback, format)) ?? null,
    ...readAnswers(body.trim(), format, warn),
  };
}
