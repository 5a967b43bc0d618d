import type { QuestionFields } from "../../questions/edit.js";
import { undefinedIfEmpty } from "../conversion/credit.js";
import { findExtrasInComment } from "../conversion/extras.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions } from "../conversion/question-limit.js";
import {
  InvalidQuestion,
  toTitle,
  UnsupportedType,
  warningAt,
  type ParsedItem,
  type SourceFile,
  type Warn,
} from "../conversion/reading.js";
import { categoryToTopic } from "../moodle/category.js";
import { readAnswers, readFormat, readText, splitOnce, unescapeGift } from "./answers.js";
import { findAnswerBraces, maskEscapes, splitBlocks } from "./blocks.js";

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

function readQuestion(source: string, warn: Warn): QuestionFields {
  const [name, afterName] = source.startsWith("::") ? splitOnce(source.slice(2), "::") : ["", source];
  if (afterName === undefined)
    throw new InvalidQuestion('the title starts with "::" and is never closed. Add "::" after the title.');
  const title = toTitle(unescapeGift(name));
  const masked = maskEscapes(afterName);
  // Moodle also accepts {answer} with no = or ~. That looks like LaTeX, so it is used only if there is no other list.
  const lastBraces = masked.includes("{")
    ? { start: masked.lastIndexOf("{"), end: masked.indexOf("}", masked.lastIndexOf("{")) }
    : undefined;
  const braces = findAnswerBraces(masked) ?? lastBraces;
  if (!braces) {
    if (masked.split("\n").some((line) => /^[=~]|\}$/.test(line.trim())))
      throw new InvalidQuestion('the answers here have no "{" before them. Put the answers between "{" and "}".');
    throw new UnsupportedType("a description, with no answers,", title ?? afterName);
  }
  const { start, end } = braces;
  if (end === -1) throw new InvalidQuestion('the "{" of the answers is never closed.');
  if (findAnswerBraces(masked, end))
    throw new InvalidQuestion(
      "there are two lists of answers here, but a GIFT question can have only one. If these are two questions, put a blank line between them.",
    );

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
