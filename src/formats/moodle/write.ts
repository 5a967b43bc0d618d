import { posix } from "node:path";
import { decodeName, escapeHtml, htmlToText } from "../../questions/html.js";
import { BLANK_MARKER, type BankQuestion, type Blank } from "../../questions/question.js";
import { moodlePercent, toMoodlePattern, withCredits } from "../conversion/credit.js";
import { extrasOf } from "../conversion/extras.js";
import {
  encodePath,
  inHtml,
  inPlainOrHtml,
  isPlainTrueFalse,
  mayShuffle,
  shufflingExtras,
  type ExportContents,
} from "../conversion/writing.js";
import { element, extrasNode, wrap, XML_DECLARATION, type Xml } from "../xml/write.js";
import { pathOfImage } from "../zip/write.js";
import { categoryOfTopic, fitsCategory } from "./category.js";

const TYPE_NAMES = {
  "short-answer": "shortanswer",
  numerical: "numerical",
  matching: "matching",
  essay: "essay",
  "fill-in-blanks": "cloze",
};

export function* writeMoodleXml({ questions, images }: ExportContents): Generator<string> {
  yield `${XML_DECLARATION}<quiz>\n`;
  const files = new Map(Array.from(images, ([name, bytes]) => [pathOfImage(name), bytes]));
  for (const [place, question] of questions.entries()) {
    if (question.topic !== questions[place - 1]?.topic) {
      yield `${element("question", { type: "category" }, wrap("category", wrap("text", categoryOfTopic(question.topic)))).markup}\n`;
    }
    yield `${writeQuestion(question, files).markup}\n`;
  }
  yield "</quiz>\n";
}

function writeQuestion(stored: BankQuestion, files: ExportContents["images"]): Xml {
  const sourceOf = (name: string) => `@@PLUGINFILE@@/${encodePath(pathOfImage(name))}`;
  const question = (stored.type === "fill-in-blanks" ? inHtml : inPlainOrHtml)(stored, sourceOf);
  const format = question.format === "html" ? "html" : "plain_text";
  const rich = (name: string, text: string | null | undefined, attributes = {}, ...more: Xml[]) =>
    element(name, { ...attributes, format }, wrap("text", text), format === "html" && filesOf(text ?? "", files), more);
  const answer = (text: string, { credit = 1, feedback }: { credit?: number; feedback?: string }, ...more: Xml[]) =>
    rich("answer", text, { fraction: moodlePercent(credit) }, rich("feedback", feedback), ...more);

  const isTrueFalse = isPlainTrueFalse(stored);
  const hasSwitch = stored.type === "matching" || (stored.choices.length > 0 && !isTrueFalse);
  const shuffles = mayShuffle(stored);

  function answering(): (Xml | false)[] {
    switch (question.type) {
      case "short-answer":
        return [
          wrap("usecase", Number(question.caseSensitive === true)),
          ...question.answers.map((one) => answer(toMoodlePattern(one), one)),
        ];
      case "numerical":
        return [
          ...question.answers.map((one) => answer(String(one.value), one, wrap("tolerance", one.tolerance))),
          question.unit !== undefined &&
            wrap("units", wrap("unit", wrap("multiplier", 1), wrap("unit_name", question.unit))),
        ];
      case "matching": {
        // Moodle shows matches in a drop-down list, as text.
        const matchOf = (match: string) =>
          wrap(
            "answer",
            wrap("text", stored.format === question.format ? match : htmlToText(match)),
            filesOf(match, files),
          );
        const sides = [...question.pairs, ...question.distractors.map((match) => ({ prompt: "", match }))];
        return sides.map(({ prompt, match }) => rich("subquestion", prompt, {}, matchOf(match)));
      }
      case "essay":
        return [wrap("responseformat", "editor"), rich("graderinfo", question.rubric)];
      case "fill-in-blanks":
        return [];
      default:
        return [
          !isTrueFalse && wrap("single", String(question.type !== "multiple")),
          !isTrueFalse && wrap("answernumbering", "ABCD"),
          ...withCredits(question).map((choice) =>
            answer(isTrueFalse ? choice.text.toLowerCase() : choice.text, choice),
          ),
        ];
    }
  }

  const isCloze = question.type === "fill-in-blanks";
  const text = isCloze
    ? question.text.replace(BLANK_MARKER, (_, n: string) => writeBlank(question.blanks[Number(n) - 1]!, shuffles))
    : question.text;
  const extras = {
    ...extrasOf(stored, [
      "format",
      "difficulty",
      "choices.fixed",
      "blanks.choices.fixed",
      !fitsCategory(stored.topic) && "topic",
      stored.type === "true-false" && !isTrueFalse && "type",
    ]),
    ...shufflingExtras(stored, hasSwitch && !shuffles),
    ...(isCloze && { points: stored.points }),
  };
  return element(
    "question",
    {
      type: isTrueFalse
        ? "truefalse"
        : stored.choices.length > 0
          ? "multichoice"
          : TYPE_NAMES[stored.type as keyof typeof TYPE_NAMES],
    },
    extrasNode(extras),
    wrap("name", wrap("text", stored.title ?? stored.id)),
    rich("questiontext", text),
    rich("generalfeedback", question.feedback),
    wrap("defaultgrade", stored.points),
    wrap("hidden", Number(stored.retired)),
    wrap("idnumber", stored.id),
    hasSwitch && wrap("shuffleanswers", String(shuffles)),
    rich("correctfeedback", question.feedbackIfCorrect),
    rich("incorrectfeedback", question.feedbackIfWrong),
    answering(),
    stored.tags.length > 0 &&
      wrap(
        "tags",
        stored.tags.map((tag) => wrap("tag", wrap("text", tag))),
      ),
  );
}

function filesOf(html: string, files: ExportContents["images"]): (Xml | undefined)[] {
  const paths = new Set(Array.from(html.matchAll(/@@PLUGINFILE@@\/([^"]*)"/g), ([, src]) => decodeName(src!)));
  return Array.from(paths, (path) => {
    const bytes = files.get(path);
    const attributes = {
      name: posix.basename(path),
      path: posix.join("/", posix.dirname(path), "/"),
      encoding: "base64",
    };
    return bytes && element("file", attributes, Buffer.from(bytes).toString("base64"));
  });
}

/** Moodle decodes entities in a blank, which is the one way to write a ~ there. */
function writeBlank(blank: Blank, shuffles: boolean): string {
  const escape = (html: string) =>
    html.replace(
      /&#x([\da-f]+);|[}#~\\]/gi,
      (match, hex?: string) => `&#${hex ? parseInt(hex, 16) : match.charCodeAt(0)};`,
    );
  const alternative = (html: string, { credit = 1, feedback }: { credit?: number; feedback?: string }) =>
    `%${moodlePercent(credit)}%${escape(html)}${feedback === undefined ? "" : ` #${escape(feedback)}`}`;
  const [kind, alternatives] =
    blank.type === "single"
      ? [
          shuffles ? "MULTICHOICE_S" : "MULTICHOICE",
          withCredits(blank).map((choice) => alternative(choice.text, choice)),
        ]
      : blank.type === "numerical"
        ? ["NUMERICAL", blank.answers.map((answer) => alternative(`${answer.value}:${answer.tolerance}`, answer))]
        : [
            blank.caseSensitive ? "SHORTANSWER_C" : "SHORTANSWER",
            blank.answers.map((answer) => alternative(escapeHtml(toMoodlePattern(answer)), answer)),
          ];
  return `{${Math.round(blank.weight ?? 1)}:${kind}:${alternatives.join("~")}}`;
}
