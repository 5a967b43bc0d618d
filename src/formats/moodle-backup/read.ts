// Reads the questions.xml of a Moodle backup. Before Moodle 4.0 a category holds questions. Since then it holds
// entries, each with all the versions of one question.
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions } from "../conversion/question-limit.js";
import { warningAt, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { categoryToTopic } from "../moodle/category.js";
import { createEmbeddedFileFinder, readMoodleQuestion } from "../moodle/read.js";
import { parseXml, type XmlElement } from "../xml/read.js";
import { readField, toMoodleXml } from "./convert.js";
import { createImageFinder } from "./files.js";

const MAX_CATEGORY_DEPTH = 50;
/** These hold nothing more once their questions have been read. */
const CONTAINERS = new Set(["question_category", "question_bank_entry"]);

interface Category {
  name: string;
  parentId: string | undefined;
}

/** A cloze question's record also has an element named "question", which holds only an id. */
const isQuestion = (element: XmlElement, ancestors: readonly XmlElement[]) =>
  element.name === "question" && ancestors.at(-1)!.name === "questions";
const findAncestor = (ancestors: readonly XmlElement[], name: string) =>
  ancestors.findLast((ancestor) => ancestor.name === name);

/** Collects what a question needs from other places in the file, which may come before or after it. */
function survey(text: string, source: SourceFile) {
  const categories = new Map<string | undefined, Category>();
  const blankById = new Map<string, string>();
  /** The positions, among all the question records, of those that are to be read. */
  const wanted = new Set<number>();
  let latest: { entry: XmlElement; version: number; position: number } | undefined;
  let position = 0;
  parseXml(source.file, text, (element, ancestors) => {
    if (element.name === "question_category")
      categories.set(element.attributes.id, {
        name: readField(element, "name") ?? "",
        parentId: readField(element, "parent"),
      });
    if (!isQuestion(element, ancestors)) return CONTAINERS.has(element.name);
    position++;
    // A "random" question is only a quiz's instruction to draw from a category.
    if (readField(element, "qtype") === "random") return true;
    if ((readField(element, "parent") ?? "0") !== "0") {
      blankById.set(element.attributes.id ?? "", readField(element, "questiontext") ?? "");
      return true;
    }
    const entry = findAncestor(ancestors, "question_bank_entry");
    const version = Number(readField(findAncestor(ancestors, "question_versions"), "version") ?? 0);
    if (latest && latest.entry === entry) {
      if (latest.version > version) return true;
      wanted.delete(latest.position);
    }
    latest = entry && { entry, version, position };
    requireRoomForQuestions(source, wanted.add(position).size);
    return true;
  });
  return { categories, blankById, wanted };
}

function toTopic(categories: ReadonlyMap<string | undefined, Category>, id: string | undefined): string | null {
  const names: string[] = [];
  for (
    let category = categories.get(id);
    category && names.length < MAX_CATEGORY_DEPTH;
    category = categories.get(category.parentId)
  )
    names.unshift(category.name.replaceAll("/", "//"));
  return categoryToTopic(names.join("/"));
}

export function readMoodleBackup(text: string, source: SourceFile): ParsedItem[] {
  const { categories, blankById, wanted } = survey(text, source);
  const backup = { blankById, findImages: createImageFinder(source) };
  const entries: ParsedItem[] = [];
  let position = 0;
  parseXml(source.file, text, (record, ancestors) => {
    if (!isQuestion(record, ancestors)) return CONTAINERS.has(record.name);
    if (!wanted.has(++position)) return true;
    const place = { file: source.file, line: record.line };
    const id = readField(findAncestor(ancestors, "question_bank_entry") ?? record, "idnumber");
    const status = readField(findAncestor(ancestors, "question_versions"), "status");
    if (status === "draft")
      source.problems.push(
        warningAt(
          place,
          "doubtful",
          "in Moodle, the latest version of this question is a draft. Check that it is finished.",
          { id },
        ),
      );
    // The file finder needs the converted question, and a question that cannot be converted must become a problem.
    const questionSource = { ...source };
    entries.push(
      toParsedItem(questionSource, { place, id }, (warn) => {
        const question = toMoodleXml(record, id, status === "hidden" || readField(record, "hidden") === "1", backup);
        questionSource.findFile = createEmbeddedFileFinder(question, source);
        const topic = toTopic(categories, findAncestor(ancestors, "question_category")?.attributes.id);
        return { topic, ...readMoodleQuestion(question, warn) };
      }),
    );
    return true;
  });
  return entries;
}
