import { posix } from "node:path";
import { decodeName, escapeHtml, htmlToText } from "../../questions/html.js";
import { BLANK_MARKER, type BankQuestion, type Blank } from "../../questions/question.js";
import { pickSortedExtras, sortForFirstMatch } from "../conversion/answer-order.js";
import { pickWeightExtras, toClozeWeights } from "../conversion/cloze-weights.js";
import { toMoodleCredit, toMoodlePattern, toMoodlePercent, withCredits } from "../conversion/credit.js";
import { needsMarkup } from "../conversion/drop-downs.js";
import { pickScoringExtras } from "../conversion/scoring-extras.js";
import {
  canLmsShuffle,
  encodePath,
  isStandardTrueFalse,
  pickShuffleExtras,
  readExportedItems,
  toDescription,
  toPlainOrHtmlQuestion,
  toStyledHtmlQuestion,
  type ExportContents,
  type ExportedPassage,
} from "../conversion/writing.js";
import { element, extrasCommentNode, wrapIn, XML_DECLARATION, type Xml } from "../xml/write.js";
import { toImagePath } from "../zip/write.js";
import { topicSurvivesAsCategory, topicToCategory } from "./category.js";
import { writeUnits } from "./units.js";

const MOODLE_TYPES = {
  "short-answer": "shortanswer",
  numerical: "numerical",
  matching: "matching",
  essay: "essay",
  "fill-in-blanks": "cloze",
};

/** Moodle looks for a unit on one side of the number only, and gives "$20" nothing unless that side is the left. */
const SIGN_BEFORE_NUMBER = /^[A-Z]{0,2}[$£¥₹]$/;

/** The bytes of a question's images, by their paths. */
type Files = ReadonlyMap<string, Uint8Array>;

export async function* writeMoodleXml(contents: ExportContents): AsyncGenerator<string> {
  yield `${XML_DECLARATION}<quiz>\n`;
  let topic: string | null | undefined;
  for await (const [question, passage] of readExportedItems(contents)) {
    const files = new Map<string, Uint8Array>();
    for (const { name } of [...question.images, ...(passage?.images ?? [])]) {
      const readImage = contents.images.get(name);
      if (readImage) files.set(toImagePath(name), await readImage());
    }
    if (question.topic !== topic) {
      topic = question.topic;
      yield `${element("question", { type: "category" }, wrapIn("category", wrapIn("text", topicToCategory(question.topic)))).markup}\n`;
    }
    if (passage) yield `${writePassage(passage, files).markup}\n`;
    yield `${writeQuestion(question, files).markup}\n`;
  }
  yield "</quiz>\n";
}

const toImageUrl = (name: string) => `@@PLUGINFILE@@/${encodePath(toImagePath(name))}`;

function writePassage(passage: ExportedPassage, files: Files): Xml {
  const { name, extras, html } = toDescription(passage, toImageUrl);
  return element(
    "question",
    { type: "description" },
    extrasCommentNode(extras),
    wrapIn("name", wrapIn("text", name)),
    element("questiontext", { format: "html" }, wrapIn("text", html), embedFiles(html, files)),
    wrapIn("defaultgrade", 0),
  );
}

function writeQuestion(original: BankQuestion, files: Files): Xml {
  const question = (original.type === "fill-in-blanks" ? toStyledHtmlQuestion : toPlainOrHtmlQuestion)(
    original,
    toImageUrl,
  );
  const format = question.format === "html" ? "html" : "plain_text";
  const textElement = (name: string, text: string | null | undefined, attributes = {}, ...children: Xml[]) =>
    element(
      name,
      { ...attributes, format },
      wrapIn("text", text),
      format === "html" && embedFiles(text ?? "", files),
      children,
    );
  const answerElement = (
    text: string,
    { credit = 1, feedback }: { credit?: number; feedback?: string },
    ...children: Xml[]
  ) =>
    textElement("answer", text, { fraction: toMoodlePercent(credit) }, textElement("feedback", feedback), ...children);

  const isTrueFalse = isStandardTrueFalse(original);
  const hasShuffleFlag = original.type === "matching" || (original.choices.length > 0 && !isTrueFalse);
  const shuffles = canLmsShuffle(original);

  function writeAnswers(): (Xml | false)[] {
    switch (question.type) {
      case "short-answer":
        return [
          wrapIn("usecase", Number(question.caseSensitive === true)),
          ...sortForFirstMatch(question).map((accepted) => answerElement(toMoodlePattern(accepted), accepted)),
        ];
      case "numerical":
        return [
          ...sortForFirstMatch(question).map((accepted) =>
            answerElement(String(accepted.value), accepted, wrapIn("tolerance", accepted.tolerance)),
          ),
          ...writeUnits(question),
          SIGN_BEFORE_NUMBER.test(question.unit ?? "") && wrapIn("unitsleft", 1),
        ];
      case "matching": {
        // Moodle shows matches in a drop-down list, as text.
        const matchElement = (match: string) =>
          wrapIn(
            "answer",
            wrapIn("text", original.format === question.format ? match : htmlToText(match)),
            embedFiles(match, files),
          );
        const rows = [...question.pairs, ...question.distractors.map((match) => ({ prompt: "", match }))];
        return rows.map(({ prompt, match }) => textElement("subquestion", prompt, {}, matchElement(match)));
      }
      case "essay":
        return [wrapIn("responseformat", "editor"), textElement("graderinfo", question.rubric)];
      case "fill-in-blanks":
        return [];
      default:
        return [
          !isTrueFalse && wrapIn("single", String(question.type !== "multiple")),
          !isTrueFalse && wrapIn("answernumbering", "ABCD"),
          ...withCredits(question).map((choice) =>
            answerElement(isTrueFalse ? choice.text.toLowerCase() : choice.text, choice),
          ),
        ];
    }
  }

  const isCloze = question.type === "fill-in-blanks";
  const weights = isCloze ? toClozeWeights(question) : [];
  const text = isCloze
    ? question.text.replace(BLANK_MARKER, (_, number: string) =>
        writeBlank(question.blanks[Number(number) - 1]!, weights[Number(number) - 1]!, shuffles),
      )
    : question.text;
  const extras = {
    ...pickSortedExtras(original, [
      "format",
      "passage",
      "difficulty",
      "choices.fixed",
      "blanks.choices.fixed",
      !topicSurvivesAsCategory(original.topic) && "topic",
      original.type === "true-false" && !isTrueFalse && "type",
    ]),
    ...pickScoringExtras(original, toMoodleCredit),
    ...pickShuffleExtras(original, hasShuffleFlag && !shuffles),
    ...(isCloze && { points: original.points, ...pickWeightExtras(question) }),
  };
  return element(
    "question",
    {
      type: isTrueFalse
        ? "truefalse"
        : original.choices.length > 0
          ? "multichoice"
          : MOODLE_TYPES[original.type as keyof typeof MOODLE_TYPES],
    },
    extrasCommentNode(extras),
    wrapIn("name", wrapIn("text", original.title ?? original.id)),
    textElement("questiontext", text),
    textElement("generalfeedback", question.feedback),
    wrapIn("defaultgrade", original.points),
    wrapIn("hidden", Number(original.retired)),
    wrapIn("idnumber", original.id),
    hasShuffleFlag && wrapIn("shuffleanswers", String(shuffles)),
    textElement("correctfeedback", question.feedbackIfCorrect),
    textElement("incorrectfeedback", question.feedbackIfWrong),
    writeAnswers(),
    original.tags.length > 0 &&
      wrapIn(
        "tags",
        original.tags.map((tag) => wrapIn("tag", wrapIn("text", tag))),
      ),
  );
}

function embedFiles(html: string, files: Files): (Xml | undefined)[] {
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

/** A drop-down list shows only text, so choices such as 10<sup>2</sup> become radio buttons. */
function chooseListType(choices: readonly { text: string }[], shuffles: boolean): string {
  const suffix = `${choices.some(({ text }) => needsMarkup(text)) ? "V" : ""}${shuffles ? "S" : ""}`;
  return suffix === "" ? "MULTICHOICE" : `MULTICHOICE_${suffix}`;
}

/** Special characters are written as HTML entities. Moodle decodes them, and a ~ cannot be escaped in any other way. */
function writeBlank(blank: Blank, weight: number, shuffles: boolean): string {
  const escape = (html: string) =>
    html
      .replace(
        /&#x([\da-f]+);|[}#~\\]/gi,
        (match, hex?: string) => `&#${hex ? parseInt(hex, 16) : match.charCodeAt(0)};`,
      )
      // Moodle does not end an answer after "&amp;", and would join it to the next one.
      .replace(/&amp;$/, "&#38;");
  const alternative = (html: string, { credit = 1, feedback }: { credit?: number; feedback?: string }) =>
    `%${toMoodlePercent(credit)}%${escape(html)}${feedback === undefined ? "" : ` #${escape(feedback)}`}`;
  const [kind, alternatives] =
    blank.type === "single"
      ? [chooseListType(blank.choices, shuffles), withCredits(blank).map((choice) => alternative(choice.text, choice))]
      : blank.type === "numerical"
        ? [
            "NUMERICAL",
            sortForFirstMatch(blank).map((answer) => alternative(`${answer.value}:${answer.tolerance}`, answer)),
          ]
        : [
            blank.caseSensitive ? "SHORTANSWER_C" : "SHORTANSWER",
            sortForFirstMatch(blank).map((answer) => alternative(escapeHtml(toMoodlePattern(answer)), answer)),
          ];
  return `{${weight}:${kind}:${alternatives.join("~")}}`;
}
