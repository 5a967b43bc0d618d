// A backup holds a question as the rows of Moodle's database. This rewrites it as Moodle XML, which has a reader.
import { InvalidQuestion } from "../conversion/reading.js";
import { childElements, findAll, findChild, textAt, textContent, type XmlElement } from "../xml/read.js";
import type { ImageFinder } from "./files.js";

const NULL = "$@NULL@$";
const TEXT_FORMATS: Partial<Record<string, string>> = {
  0: "moodle_auto_format",
  1: "html",
  2: "plain_text",
  4: "markdown",
};
/** The settings that have the same name in both formats. */
const SETTINGS = ["single", "shuffleanswers", "usecase", "showunits", "unitgradingtype", "unitpenalty"];
const OPTIONAL_TEXTS = ["correctfeedback", "incorrectfeedback", "graderinfo"];

export interface Backup {
  findImages: ImageFinder;
  /** Each blank of a cloze question is stored as a question of its own. This has their texts, by id. */
  blankById: ReadonlyMap<string, string>;
}

export function readField(record: XmlElement | undefined, name: string): string | undefined {
  const value = textAt(record, name);
  return value === NULL ? undefined : value;
}

type Child = XmlElement | string | undefined;

function element(name: string, children: Child[], attributes: XmlElement["attributes"] = {}): XmlElement {
  return { name, attributes, children: children.filter((child) => child !== undefined), line: 0 };
}

const field = (name: string, value: string | undefined) => (value === undefined ? undefined : element(name, [value]));

/** `owner` is the record whose id the text's images are filed under, and `area` is what they are filed as. */
function createTextConverter({ findImages }: Backup) {
  return (name: string, record: XmlElement | undefined, column: string, owner: XmlElement, area = name) => {
    const text = readField(record, column) ?? "";
    const images = text.includes("@@PLUGINFILE@@") ? findImages(area, owner.attributes.id) : [];
    const format = readField(record, column === "answertext" ? "answerformat" : `${column}format`);
    return element(
      name,
      [field("text", text), ...images.map(({ base64, ...attributes }) => element("file", [base64], attributes))],
      { format: TEXT_FORMATS[format ?? ""] },
    );
  };
}

const withChildren = (parent: XmlElement, ...children: Child[]) =>
  element(parent.name, [...parent.children, ...children], parent.attributes);

export function toMoodleXml(
  question: XmlElement,
  id: string | undefined,
  isHidden: boolean,
  backup: Backup,
): XmlElement {
  const type = readField(question, "qtype") ?? "";
  const plugin = findChild(question, `plugin_qtype_${type}_question`);
  const records = childElements(plugin).flatMap((child) =>
    child.name === "numerical_options" ? childElements(child) : child,
  );
  const findRecord = (column: string) => records.find((record) => findChild(record, column));
  const convertText = createTextConverter(backup);
  const stem = convertText("questiontext", question, "questiontext", question);
  if (type === "multianswer") insertBlanks(findChild(stem, "text")!, plugin, backup);
  const tags = findAll(findChild(question, "tags"), "tag");
  const units = findAll(plugin, "numerical_unit").map((unit) =>
    element("unit", [field("unit_name", readField(unit, "unit")), field("multiplier", readField(unit, "multiplier"))]),
  );
  const pairs = childElements(findChild(plugin, "matches")).map((pair) =>
    withChildren(
      convertText("subquestion", pair, "questiontext", pair),
      convertText("answer", pair, "answertext", pair, "subanswer"),
    ),
  );
  return element(
    "question",
    [
      field("name", readField(question, "name")),
      field("idnumber", id),
      field("defaultgrade", readField(question, "defaultmark")),
      field("hidden", isHidden ? "1" : undefined),
      stem,
      convertText("generalfeedback", question, "generalfeedback", question),
      ...OPTIONAL_TEXTS.map((name) => convertText(name, findRecord(name), name, question)),
      ...SETTINGS.map((name) => field(name, readField(findRecord(name), name))),
      element(
        "tags",
        tags.map((tag) => field("tag", readField(tag, "rawname") ?? readField(tag, "name"))),
      ),
      element("units", units),
      ...pairs,
      ...convertAnswers(type, plugin, backup),
    ],
    { type },
  );
}

/** The text has {#1} for the first blank, and `sequence` lists the ids of the blanks. */
function insertBlanks(text: XmlElement, plugin: XmlElement | undefined, { blankById }: Backup): void {
  const ids = (textAt(plugin, "multianswer", "sequence") ?? "").split(",");
  const withBlanks = textContent(text).replace(/\{#(\d+)\}/g, (_, number: string) => {
    const blank = blankById.get(ids[Number(number) - 1]?.trim() ?? "");
    if (blank === undefined)
      throw new InvalidQuestion(
        `the backup does not have the answers of blank ${number}. Correct the question in Moodle.`,
      );
    return blank;
  });
  text.children = [withBlanks];
}

function convertAnswers(type: string, plugin: XmlElement | undefined, backup: Backup): XmlElement[] {
  const convertText = createTextConverter(backup);
  const tolerances = new Map(
    findAll(plugin, "numerical_record").map((record) => [readField(record, "answer"), readField(record, "tolerance")]),
  );
  const trueId = textAt(plugin, "truefalse", "trueanswer");
  return childElements(findChild(plugin, "answers"), "answer").map((answer) => {
    const { id } = answer.attributes;
    if (type === "gapselect" || type === "ddwtos") {
      // These types keep the option's group in place of its feedback: as a number, or inside a serialised PHP object.
      const stored = readField(answer, "feedback") ?? "";
      const group = /^\d+$/.test(stored) ? stored : /"draggroup";(?:s:\d+:"|i:)(\d+)/.exec(stored)?.[1];
      return element("selectoption", [field("text", readField(answer, "answertext")), field("group", group)]);
    }
    // The words for true and false are in the language of the course, so the ids say which is which.
    const text =
      trueId === undefined
        ? convertText("answer", answer, "answertext", answer)
        : element("answer", [field("text", String(id === trueId))]);
    return withChildren(
      text,
      field("fraction", readField(answer, "fraction")),
      field("tolerance", tolerances.get(id)),
      convertText("feedback", answer, "feedback", answer, "answerfeedback"),
    );
  });
}
