import type { QuestionFields } from "../../questions/edit.js";
import { decodeName } from "../../questions/html.js";
import { BLANK_MARKER } from "../../questions/question.js";
import { quote } from "../../wording.js";
import {
  choicesOf,
  fromMoodlePattern,
  matchingOf,
  numberOf,
  outcomeOf,
  unlessEmpty,
  type Weighted,
} from "../conversion/credit.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { InvalidQuestion, titleOf, UnsupportedType, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { Html, inMoodleFormat, isEmpty, wordsOf, type Rich } from "../conversion/rich-text.js";
import { truthOf } from "../table/vocabulary.js";
import { childOf, elementsOf, findAll, markupOf, parseXml, textOf, valueAt, type XmlElement } from "../xml/read.js";
import { topicOfCategory } from "./category.js";
import { readCloze } from "./cloze.js";

export function readMoodleXml(text: string, source: SourceFile): ParsedItem[] {
  const entries: ParsedItem[] = [];
  let topic: string | null | undefined;
  parseXml(source.file, text, (element) => {
    if (element.name !== "question") return false;
    if (element.attributes.type === "category") topic = topicOfCategory(valueAt(element, "category") ?? "");
    else {
      const origin = {
        place: { file: source.file, line: element.line },
        id: valueAt(element, "idnumber"),
        extras: element.extras,
      };
      const findFile = filesOf(element, source);
      entries.push(toParsedItem({ ...source, findFile }, origin, () => ({ topic, ...readQuestion(element) })));
    }
    return true;
  });
  return entries;
}

function filesOf(question: XmlElement, source: SourceFile): SourceFile["findFile"] {
  return (path) => {
    const isLegacy = path === valueAt(question, "image");
    const data = isLegacy
      ? valueAt(question, "image_base64")
      : textOf(findAll(question, "file").find((file) => pathOf(file) === path));
    return data ? Buffer.from(data, "base64") : source.findFile(path);
  };
}

const pathOf = ({ attributes: { path = "/", name = "" } }: XmlElement) => `${path}${name}`.replace(/^\//, "");

function richOf(element: XmlElement | undefined, inherited = "moodle_auto_format"): Rich {
  const text = childOf(element, "text");
  // Hand-written files put their HTML straight into the XML.
  if (elementsOf(text).length > 0) return new Html(markupOf(text!.children));
  return inMoodleFormat(textOf(text), element?.attributes.format ?? inherited);
}

const isOn = (value: string | undefined) => !/^(?:0|false|no)$/i.test(value ?? "");

function readQuestion(question: XmlElement): QuestionFields {
  separateFiles(question);
  const name = valueAt(question, "name");
  const title = name === valueAt(question, "idnumber") ? undefined : titleOf(name);
  const format = childOf(question, "questiontext")?.attributes.format;
  const rich = (field: string) => unlessEmpty(richOf(childOf(question, field), format));
  const image = valueAt(question, "image");
  const stem = richOf(childOf(question, "questiontext"));
  return {
    title,
    text: isEmpty(stem) && title ? title : stem,
    points: numberOf(valueAt(question, "defaultgrade") ?? "1", "the default grade"),
    tags: findAll(childOf(question, "tags"), "tag").flatMap((tag) => valueAt(tag) ?? []),
    images: image === undefined ? [] : [{ name: image }],
    feedback: rich("generalfeedback") ?? null,
    feedbackIfCorrect: rich("correctfeedback"),
    feedbackIfWrong: rich("incorrectfeedback"),
    shuffleChoices: isOn(textOf(elementsOf(question, "shuffleanswers").at(-1)).trim()) ? undefined : false,
    retired: valueAt(question, "hidden") === "1" || undefined,
    ...readAnswering(question, stem, format),
  };
}

/** Each text has files of its own, so every choice may have another "image.png". This gives them different paths. */
function separateFiles(question: XmlElement): void {
  const seen = new Map<string, string>();
  const visit = (holder: XmlElement) => {
    for (const file of elementsOf(holder, "file")) {
      const path = pathOf(file);
      if ((seen.get(path) ?? textOf(file)) !== textOf(file)) {
        const folder = `${seen.size}/`;
        file.attributes = { name: folder + path };
        const text = childOf(holder, "text");
        const moved = (link: string) => (decodeName(link.replace(/\?.*/, "")) === path ? folder + link : link);
        if (text) text.children = [textOf(text).replace(/(?<=@@PLUGINFILE@@\/)[^"'<>]+/g, moved)];
      }
      seen.set(pathOf(file), textOf(file));
    }
    elementsOf(holder).forEach(visit);
  };
  visit(question);
}

function readAnswering(question: XmlElement, stem: Rich, format: string | undefined): QuestionFields {
  const answers = elementsOf(question, "answer").map((answer) => ({
    text: richOf(answer, format),
    typed: valueAt(answer, "text") ?? "",
    credit: numberOf(answer.attributes.fraction ?? "0", "an answer's fraction") / 100,
    feedback: richOf(childOf(answer, "feedback"), format),
    tolerance: valueAt(answer, "tolerance") ?? "0",
  }));
  const { type = "" } = question.attributes;
  switch (type) {
    case "multichoice": {
      const single = valueAt(question, "single");
      const isShared = single === undefined && answers.every(({ credit }) => credit < 1);
      const kind = isOn(single) && !isShared ? "single" : "multiple";
      return { type: kind, choices: choicesOf(kind, answers) };
    }
    case "truefalse":
      return { type: "true-false", choices: choicesOf("single", trueAndFalse(answers)) };
    case "shortanswer":
      return {
        type: "short-answer",
        answers: answers
          .filter(({ typed }) => typed)
          .map((answer) => ({ ...fromMoodlePattern(answer.typed), ...outcomeOf(answer) })),
        caseSensitive: valueAt(question, "usecase") === "1" || undefined,
      };
    case "numerical":
      return {
        type: "numerical",
        answers: answers
          .filter(({ typed, credit }) => credit > 0 || typed !== "*")
          .map((answer) => ({
            value: numberOf(answer.typed),
            tolerance: Math.abs(numberOf(answer.tolerance, "the tolerance")),
            ...outcomeOf(answer),
          })),
        unit: valueAt(question, "units", "unit", "unit_name"),
      };
    case "match":
    case "matching":
    case "ddmatch":
      return matchingOf(
        elementsOf(question, "subquestion").map((pair) => ({
          prompt: richOf(pair, format),
          match: richOf(childOf(pair, "answer"), type === "ddmatch" ? format : "plain"),
        })),
      );
    case "essay":
      return { type: "essay", rubric: unlessEmpty(richOf(childOf(question, "graderinfo"), format)) };
    case "cloze":
    case "multianswer":
      return readCloze(stem);
    case "gapselect":
    case "ddwtos":
      return readGaps(stem, [...elementsOf(question, "selectoption"), ...elementsOf(question, "dragbox")]);
    default:
      throw new UnsupportedType(`a question of Moodle's type ${quote(type)}`, valueAt(question, "name"));
  }
}

/** Moodle goes by the words where they are "true" and "false", and else takes the first answer for true. */
function trueAndFalse(answers: readonly Weighted[]): Weighted[] {
  const truths = answers.map(({ text }, place) => truthOf(wordsOf(text)) ?? place === 0);
  if (answers.length === 0 || new Set(truths).size < answers.length)
    throw new InvalidQuestion('the answers must be one "true" and one "false".');
  const sideOf = (truth: boolean) => answers[truths.indexOf(truth)] ?? { credit: answers[0]!.credit > 0 ? 0 : 1 };
  return [
    { ...sideOf(true), text: "True" },
    { ...sideOf(false), text: "False" },
  ];
}

/** Here [[n]] names the right option, not the blank; the other options of its group are the wrong ones. */
function readGaps(stem: Rich, options: readonly XmlElement[]): QuestionFields {
  const blanks: QuestionFields[] = [];
  const text = (stem instanceof Html ? stem.source : stem).replace(BLANK_MARKER, (marker, number: string) => {
    const right = options[Number(number) - 1];
    if (!right) throw new InvalidQuestion(`the gap ${marker} names an option that the question does not have.`);
    const words = options
      .filter((option) => valueAt(option, "group") === valueAt(right, "group"))
      .map((option) => valueAt(option, "text") ?? "");
    const offered = [...new Set(words)].map((word) => ({
      text: inMoodleFormat(word, ""),
      credit: Number(word === valueAt(right, "text")),
    }));
    return `[[${blanks.push({ type: "single", choices: choicesOf("single", offered) })}]]`;
  });
  // The options are listed in the order of their gaps, which would give the key away.
  return {
    type: "fill-in-blanks",
    text: stem instanceof Html ? new Html(text) : text,
    blanks,
    shuffleChoices: undefined,
  };
}
