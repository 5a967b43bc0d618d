import type { QuestionFields } from "../../questions/edit.js";
import { unlessEmpty } from "../conversion/credit.js";
import { extrasIn } from "../conversion/extras.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  InvalidQuestion,
  titleOf,
  UnsupportedType,
  warningAt,
  type ParsedItem,
  type SourceFile,
} from "../conversion/reading.js";
import { topicOfCategory } from "../moodle/category.js";
import { formatOf, readAnswers, readText, splitOnce, unescape } from "./answers.js";
import { findAnswers, masked, splitBlocks } from "./blocks.js";

export function readGift(text: string, source: SourceFile): ParsedItem[] {
  let topic: string | null | undefined;
  return splitBlocks(text).flatMap(({ line, comments, lines, category, isJoined }) => {
    if (category !== undefined) {
      topic = topicOfCategory(category);
      return [];
    }
    const place = { file: source.file, line };
    if (isJoined)
      source.notes.push(
        warningAt(place, "assumed", "the text after the blank line was taken as part of this question."),
      );
    const labels = (kind: string) =>
      Array.from(
        comments.join("\n").matchAll(new RegExp(`\\[${kind}:((?:\\\\\\]|[^\\]\\n]){1,400})\\]`, "g")),
        ([, label]) => label!.replaceAll("\\]", "]").trim(),
      );
    const origin = { place, id: labels("id")[0], extras: comments.map(extrasIn).find(Boolean) };
    return toParsedItem(source, origin, () => ({
      topic,
      tags: labels("tag"),
      ...readQuestion(lines.join("\n").trim()),
    }));
  });
}

function readQuestion(source: string): QuestionFields {
  const [name, afterName] = source.startsWith("::") ? splitOnce(source.slice(2), "::") : ["", source];
  if (afterName === undefined) throw new InvalidQuestion('the title opens with "::" and is never closed.');
  const title = titleOf(unescape(name));
  const mask = masked(afterName);
  // Moodle also takes a bare {answer}, which can be told from LaTeX only when there is no other.
  const bare = mask.includes("{")
    ? { start: mask.lastIndexOf("{"), end: mask.indexOf("}", mask.lastIndexOf("{")) }
    : undefined;
  const braces = findAnswers(mask) ?? bare;
  if (!braces) {
    if (/^\s*[=~]|\}\s*$/m.test(mask)) throw new InvalidQuestion('the answers here have no "{" before them.');
    throw new UnsupportedType("a description, with no answers,", title ?? afterName);
  }
  const { start, end } = braces;
  if (end === -1) throw new InvalidQuestion('the "{" of the answers is never closed.');
  if (findAnswers(mask, end))
    throw new InvalidQuestion("there are two lists of answers here, but a question of GIFT has one.");

  const [before, after] = [afterName.slice(0, start), afterName.slice(end + 1).replace(/\s\/\/.*/, "")];
  const format = formatOf(before, "moodle");
  const [body, feedback = ""] = splitOnce(afterName.slice(start + 1, end), "####");
  // Answers in mid-sentence leave a gap. Stray marks after a finished sentence do not.
  const isGap = /[\p{L}\p{N}]/u.test(after) || (/^\s*[.?!]/.test(after) && !/[.?!:]\s*$/.test(before));
  const stem = isGap ? `${before}_____${after}` : before;
  return {
    title,
    text: unlessEmpty(readText(stem, format)) ?? title ?? "",
    images: [],
    feedback: unlessEmpty(readText(feedback, format)) ?? null,
    ...readAnswers(body.trim(), format),
  };
}
