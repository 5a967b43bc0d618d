import type { QuestionFields } from "../../questions/edit.js";
import { decodeName } from "../../questions/html.js";
import { BLANK_MARKER } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { keepAnswerOrder } from "../conversion/answer-order.js";
import {
  buildChoices,
  buildMatchingQuestion,
  fromMoodlePattern,
  parseNumber,
  toCreditAndFeedback,
  undefinedIfEmpty,
  type WeightedAnswer,
} from "../conversion/credit.js";
import { buildAllOrNothingQuestion, buildMoodleChoiceQuestion } from "../conversion/file-scoring.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import {
  Description,
  InvalidQuestion,
  toTitle,
  UnsupportedType,
  type ParsedItem,
  type SourceFile,
  type Warn,
} from "../conversion/reading.js";
import { Html, isEmpty, parseMoodleText, toPlainText, type TextOrHtml } from "../conversion/rich-text.js";
import { parseTrueFalse } from "../table/vocabulary.js";
import { requireRoomForElements } from "../xml/question-limit.js";
import {
  childElements,
  findAll,
  findChild,
  parseXml,
  serializeHtml,
  textAt,
  textContent,
  type XmlElement,
} from "../xml/read.js";
import { categoryToTopic } from "./category.js";
import { readCloze } from "./cloze.js";
import { readNumericalAnswers } from "./numerical.js";
import { readUnits } from "./units.js";

export function readMoodleXml(text: string, source: SourceFile): ParsedItem[] {
  requireRoomForElements(text, source, "question", ({ attributes }) => attributes.type !== "category");
  const entries: ParsedItem[] = [];
  let topic: string | null | undefined;
  parseXml(source.file, text, (element) => {
    if (element.name !== "question") return false;
    if (element.attributes.type === "category") topic = categoryToTopic(textAt(element, "category") ?? "");
    else {
      const origin = {
        place: { file: source.file, line: element.line },
        id: textAt(element, "idnumber"),
        extras: element.extras,
      };
      const findFile = createEmbeddedFileFinder(element, source);
      entries.push(
        toParsedItem({ ...source, findFile }, origin, (warn) => ({ topic, ...readMoodleQuestion(element, warn) })),
      );
    }
    return true;
  });
  return entries;
}

export function createEmbeddedFileFinder(question: XmlElement, source: SourceFile): SourceFile["findFile"] {
  return (path) => {
    const isLegacyImage = path === textAt(question, "image");
    const data = isLegacyImage
      ? textAt(question, "image_base64")
      : textContent(findAll(question, "file").find((file) => embeddedFilePath(file) === path));
    return data ? Buffer.from(data, "base64") : source.findFile(path);
  };
}

const embeddedFilePath = ({ attributes: { path = "/", name = "" } }: XmlElement) => `${path}${name}`.replace(/^\//, "");

function readSource(element: XmlElement | undefined, inherited = "moodle_auto_format"): [text: string, format: string] {
  const text = findChild(element, "text");
  // Hand-written files put their HTML straight into the XML.
  if (childElements(text).length > 0) return [serializeHtml(text!.children), "html"];
  return [textContent(text), element?.attributes.format ?? inherited];
}

const readText = (element: XmlElement | undefined, inherited?: string) =>
  parseMoodleText(...readSource(element, inherited));

const isEnabled = (value: string | undefined) => !/^(?:0|false|no)$/i.test(value ?? "");

/** Moodle's <penalty> is not read. It is the cost of trying again, and a paper has only one try. */
export function readMoodleQuestion(question: XmlElement, warn: Warn): QuestionFields {
  makeFilePathsUnique(question);
  const name = textAt(question, "name");
  const title = name === textAt(question, "idnumber") ? undefined : toTitle(name);
  const format = findChild(question, "questiontext")?.attributes.format;
  const readOptionalText = (field: string) => undefinedIfEmpty(readText(findChild(question, field), format));
  const image = textAt(question, "image");
  const stem = readText(findChild(question, "questiontext"));
  if (question.attributes.type === "description") throw new Description(stem, name);
  return {
    title,
    text: isEmpty(stem) && title ? title : stem,
    points: parseNumber(textAt(question, "defaultgrade") ?? "1", "the default grade"),
    tags: findAll(findChild(question, "tags"), "tag").flatMap((tag) => textAt(tag) ?? []),
    images: image === undefined ? [] : [{ name: image }],
    feedback: readOptionalText("generalfeedback") ?? null,
    feedbackIfCorrect: readOptionalText("correctfeedback"),
    feedbackIfWrong: readOptionalText("incorrectfeedback"),
    shuffleChoices: isEnabled(textContent(childElements(question, "shuffleanswers").at(-1)).trim()) ? undefined : false,
    retired: textAt(question, "hidden") === "1" || undefined,
    ...readTypeAndAnswers(question, stem, format, warn),
  };
}

/**
 * In Moodle each text has its own files, so every choice may have a different image named "image.png". This gives such
 * files different paths.
 */
function makeFilePathsUnique(question: XmlElement): void {
  const contentByPath = new Map<string, string>();
  const visit = (parent: XmlElement) => {
    for (const file of childElements(parent, "file")) {
      const path = embeddedFilePath(file);
      if ((contentByPath.get(path) ?? textContent(file)) !== textContent(file)) {
        const folder = `${contentByPath.size}/`;
        file.attributes = { name: folder + path };
        const text = findChild(parent, "text");
        const updateLink = (link: string) => (decodeName(link.replace(/\?.*/, "")) === path ? folder + link : link);
        if (text) text.children = [textContent(text).replace(/(?<=@@PLUGINFILE@@\/)[^"'<>]+/g, updateLink)];
      }
      contentByPath.set(embeddedFilePath(file), textContent(file));
    }
    childElements(parent).forEach(visit);
  };
  visit(question);
}

/** The attribute is a percentage. Old files have an element instead, with a number from 0 to 1. */
function readCredit(answer: XmlElement): number {
  const share = textAt(answer, "fraction");
  const fraction = parseNumber(share ?? answer.attributes.fraction ?? "0", "an answer's fraction");
  return share === undefined ? fraction / 100 : fraction;
}

function readTypeAndAnswers(
  question: XmlElement,
  stem: TextOrHtml,
  format: string | undefined,
  warn: Warn,
): QuestionFields {
  const answers = childElements(question, "answer").map((answer) => ({
    text: readText(answer, format),
    plainText: textAt(answer, "text") ?? "",
    credit: readCredit(answer),
    feedback: readText(findChild(answer, "feedback"), format),
    tolerance: textAt(answer, "tolerance") ?? "0",
  }));
  const { type = "" } = question.attributes;
  switch (type) {
    case "multichoice": {
      const single = textAt(question, "single");
      const isCreditShared = single === undefined && answers.every(({ credit }) => credit < 1);
      const kind = isEnabled(single) && !isCreditShared ? "single" : "multiple";
      return buildMoodleChoiceQuestion(kind, answers, warn);
    }
    case "multichoiceset":
      return buildAllOrNothingQuestion(answers);
    case "truefalse":
      return { type: "true-false", choices: buildChoices("single", toTrueFalseAnswers(answers)) };
    case "shortanswer":
      return keepAnswerOrder({
        type: "short-answer",
        answers: answers
          .filter(({ plainText }) => plainText)
          .map((answer) => ({ ...fromMoodlePattern(answer.plainText), ...toCreditAndFeedback(answer) })),
        caseSensitive: isEnabled(textAt(question, "usecase") ?? "0") || undefined,
      });
    case "numerical":
      return keepAnswerOrder({
        type: "numerical",
        answers: readNumericalAnswers(
          answers.map((answer) => ({ ...answer, value: answer.plainText })),
          warn,
        ),
        ...readUnits(question, warn),
      });
    case "match":
    case "matching":
    case "ddmatch":
      return buildMatchingQuestion(
        childElements(question, "subquestion").map((pair) => ({
          prompt: readText(pair, format),
          match: readText(findChild(pair, "answer"), type === "ddmatch" ? format : "plain"),
        })),
      );
    case "essay":
      return { type: "essay", rubric: undefinedIfEmpty(readText(findChild(question, "graderinfo"), format)) };
    case "cloze":
    case "multianswer":
      return readCloze(...readSource(findChild(question, "questiontext")), warn);
    case "gapselect":
    case "ddwtos":
      return readGaps(stem, [...childElements(question, "selectoption"), ...childElements(question, "dragbox")]);
    default:
      throw new UnsupportedType(`a question of Moodle's type ${quote(type)}`, textAt(question, "name"));
  }
}

/** The answers' texts count if they mean true and false. Otherwise the first answer is true, as in Moodle. */
function toTrueFalseAnswers(answers: readonly WeightedAnswer[]): WeightedAnswer[] {
  const truthValues = answers.map(({ text }, position) => parseTrueFalse(toPlainText(text)) ?? position === 0);
  if (answers.length === 0 || new Set(truthValues).size < answers.length)
    throw new InvalidQuestion('a true-or-false question must have one answer "true" and one answer "false".');
  const answerFor = (truth: boolean) =>
    answers[truthValues.indexOf(truth)] ?? { credit: answers[0]!.credit > 0 ? 0 : 1 };
  return [
    { ...answerFor(true), text: "True" },
    { ...answerFor(false), text: "False" },
  ];
}

/**
 * Reads Moodle's "select missing words" and "drag and drop into text" types. In those, [[n]] is the number of the right
 * option, not of the blank. The other options in the same group are the wrong choices.
 */
function readGaps(stem: TextOrHtml, options: readonly XmlElement[]): QuestionFields {
  const groupOf = (option: XmlElement) => textAt(option, "group") ?? "1";
  const blanks: QuestionFields[] = [];
  const text = (stem instanceof Html ? stem.source : stem).replace(BLANK_MARKER, (marker, number: string) => {
    const correctOption = options[Number(number) - 1];
    if (!correctOption)
      throw new InvalidQuestion(
        `the blank ${marker} refers to a choice that the question does not have. Add the choice, or correct the number.`,
      );
    const words = options
      .filter((option) => groupOf(option) === groupOf(correctOption))
      .map((option) => textAt(option, "text") ?? "");
    const choices = [...new Set(words)].map((word) => ({
      text: parseMoodleText(word, ""),
      credit: Number(word === textAt(correctOption, "text")),
    }));
    return `[[${blanks.push({ type: "single", choices: buildChoices("single", choices) })}]]`;
  });
  // The options are listed in the order of their blanks, which would reveal the key, so shuffling is never turned off.
  return {
    type: "fill-in-blanks",
    text: stem instanceof Html ? new Html(text) : text,
    blanks,
    shuffleChoices: undefined,
  };
}
