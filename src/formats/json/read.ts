// Reads questions from JSON. A record in Quizmint's own layout is used as it is. Other records are read like the rows
// of a table.
import { printParseErrorCode, visit } from "jsonc-parser";
import { findTooDeepLine } from "../../json-depth.js";
import { LIMITS } from "../../limits.js";
import { questionFieldsSchema } from "../../questions/edit.js";
import { quote, quoteList } from "../../wording.js";
import { toParsedItem } from "../conversion/parsed-item.js";
import { requireRoomForQuestions, roomForQuestions } from "../conversion/question-limit.js";
import {
  Description,
  problemAt,
  UnreadableFile,
  warningAt,
  type FileLocation,
  type ParsedFile,
  type ParsedItem,
  type SourceFile,
} from "../conversion/reading.js";
import { assignRoles } from "../table/columns.js";
import { findTables } from "../table/find-tables.js";
import { createQuestionCheck, readTable } from "../table/read-table.js";
import { withoutRestartedIds } from "../table/restarted-ids.js";
import type { TableRow } from "../table/table.js";
import { detectRole } from "../table/vocabulary.js";
import { findCorrectPositions, flattenRecord, toCell } from "./cells.js";
import { findRecords, roleOfField } from "./find-records.js";
import { decodeOpenTrivia, isOpenTrivia } from "./open-trivia.js";
import { convertLabelKeysToLetters } from "./option-labels.js";
import { isRecord, type JsonRecord } from "./record.js";
import { flattenScoring, warnOfChoiceScores, warnOfQuizScoring } from "./scoring.js";

const MAX_FIELDS = 200;
const QUIZMINT_FIELDS = new Set(["id", "slot", ...Object.keys(questionFieldsSchema.shape)]);

type PlacedRecord = [FileLocation, JsonRecord];

export function parseJson(file: string, text: string): unknown {
  const line = findTooDeepLine(text);
  if (line !== undefined)
    throw new UnreadableFile(
      { file, line },
      "unreadable",
      `the JSON is nested more than ${LIMITS.nestingDepth} deep, which is the limit. Put the questions in one plain list.`,
    );
  try {
    return JSON.parse(text);
  } catch {
    const lines = text.trim().split(/\n+/);
    try {
      return lines.map((line): unknown => JSON.parse(line));
    } catch {
      throw locateSyntaxError(file, text);
    }
  }
}

/** JSON.parse does not always say where a syntax error is, so a slower parser is used to find the line. */
function locateSyntaxError(file: string, text: string): UnreadableFile {
  visit(
    text,
    {
      onError(code, _offset, _length, line, column) {
        const reason = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        throw new UnreadableFile(
          { file, line: line + 1 },
          "unreadable",
          `this is not valid JSON: ${reason} at column ${column + 1}.`,
        );
      },
    },
    { disallowComments: true },
  );
  return new UnreadableFile({ file }, "unreadable", "this is not valid JSON.");
}

function isQuizmintLayout(record: JsonRecord): boolean {
  const hasOnlyFields = (list: unknown, names: string[]) =>
    list === undefined ||
    (Array.isArray(list) &&
      list.every((item) => isRecord(item) && Object.keys(item).every((name) => names.includes(name))));
  return (
    typeof record.text === "string" &&
    // Choices or a key under a name in another language must not be taken for unknown fields.
    !Object.keys(record).some(
      (name) => !QUIZMINT_FIELDS.has(name) && /^(?:answer|choices?|question)$/.test(roleOfField(name)),
    ) &&
    Object.keys(record).every((name) => QUIZMINT_FIELDS.has(name) || detectRole(name) === undefined) &&
    hasOnlyFields(record.choices, ["id", "text", "correct", "fixed", "credit", "feedback"]) &&
    ![record.choices].flat().some((choice) => isRecord(choice) && typeof choice.id === "number") &&
    typeof record.scoring !== "string" &&
    hasOnlyFields(record.answers, ["text", "wildcard", "value", "tolerance", "credit", "feedback"])
  );
}

function readQuizmintRecord(
  source: SourceFile,
  place: FileLocation,
  { id = null, slot, ...fields }: JsonRecord,
): ParsedItem {
  if (id !== null && typeof id !== "string" && typeof id !== "number")
    return problemAt(place, "invalid-question", "the id must be a text or a number.");
  return toParsedItem(source, { place, id: id?.toString() }, () => fields);
}

/** A Quizmint export embeds its images as {"images": {name: base64}}. */
function withEmbeddedImages(document: unknown, source: SourceFile): SourceFile {
  const images = isRecord(document) && isRecord(document.images) ? document.images : {};
  return {
    ...source,
    findFile: (name) =>
      typeof images[name] === "string" ? Buffer.from(images[name], "base64") : source.findFile(name),
  };
}

/** Reads the list "passages" of Quizmint's layout, and returns the rest of the document. */
function takePassages(document: unknown, source: SourceFile): unknown {
  if (!isRecord(document) || !Array.isArray(document.questions) || !Array.isArray(document.passages)) return document;
  const { passages, ...rest } = document;
  for (const passage of passages) {
    const { id = null, text, title, format, images } = isRecord(passage) ? passage : ({} as JsonRecord);
    const extras = JSON.stringify({
      passageId: typeof id === "number" ? String(id) : (id ?? ""),
      title,
      format,
      images,
    });
    const entry = toParsedItem(source, { place: { file: source.file }, extras }, () => {
      throw new Description(typeof text === "string" ? text : "", String(id));
    });
    if ("severity" in entry && !source.ownPassages.has(entry)) source.problems.push(entry);
  }
  return rest;
}

function buildTable(items: readonly PlacedRecord[], { file, options }: SourceFile) {
  const records = items.map(([, record]) =>
    isOpenTrivia(record) ? decodeOpenTrivia(record) : flattenRecord(flattenScoring(record)),
  );
  const headings = [...new Set(records.flatMap((record) => Object.keys(record)))];
  if (headings.length > MAX_FIELDS) {
    throw new UnreadableFile(
      { file },
      "unreadable",
      `the records have more than ${MAX_FIELDS} different fields, such as ${quoteList(headings.slice(-3))}. Use the same field names for every question.`,
    );
  }
  const rows = records.map((record, position): TableRow => ({
    place: items[position]![0],
    cells: headings.map((heading) => toCell(Object.hasOwn(record, heading) ? record[heading] : undefined)),
    correctPositions: Object.values(record).map(findCorrectPositions).find(Boolean),
  }));
  const getRawValue = (row: number, column: number) => records[row]![headings[column]!];
  return { ...assignRoles({ place: { file }, rows }, headings, options), getRawValue };
}

function readRecordsAsTable(items: PlacedRecord[], source: SourceFile): ParsedItem[] {
  const { options } = source;
  if (items.length === 0) return [];
  warnOfChoiceScores(items, source);
  const { getRawValue, ...table } = buildTable(items, source);
  const { columns, rows } = table;
  return readTable(
    { ...table, rows: options.answerAs ? rows : convertLabelKeysToLetters(rows, columns, getRawValue) },
    source,
  );
}

export function readJson(text: string, originalSource: SourceFile): ParsedFile {
  const { file, options } = originalSource;
  const document = parseJson(file, text);
  const source = withEmbeddedImages(document, originalSource);
  const { records, sharedTexts } = findRecords(takePassages(document, source));
  for (const name of sharedTexts) {
    const message = `the ${quote(name)} of a group of questions was not read. If the questions need it, add it to their texts.`;
    source.problems.push(warningAt({ file }, "ignored", message));
  }
  if (isRecord(document) && records[0] !== document) warnOfQuizScoring(document, source);
  if (records.length > 0 && records.every(Array.isArray)) {
    const rows: TableRow[] = [];
    const toTables = (rowsSoFar: readonly TableRow[]) => findTables({ file }, rowsSoFar, options);
    const checkRows = createQuestionCheck(source, toTables);
    for (const cells of records) {
      rows.push({ place: { file, row: rows.length + 1 }, cells: cells.map(toCell) });
      checkRows(rows);
    }
    return { format: "json", entries: toTables(rows).flatMap((table) => readTable(table, source)) };
  }
  const isOwnRecord = (record: JsonRecord) => options.columns === undefined && isQuizmintLayout(record);
  if (records.length > roomForQuestions(source)) {
    let count = 0;
    for (const record of records)
      if (!isRecord(record) || isOwnRecord(record)) requireRoomForQuestions(source, ++count);
  }
  const otherRecords: PlacedRecord[] = [];
  const checkRecords = createQuestionCheck(source, (items: readonly PlacedRecord[]) => [buildTable(items, source)]);
  const quizmintEntries = records.map((record, position) => {
    const place = { file, item: position + 1 };
    if (!isRecord(record))
      return problemAt(
        place,
        "invalid-question",
        "this item is not a question. Each question must be a JSON object, in { and }.",
      );
    if (isOwnRecord(record)) return readQuizmintRecord(source, place, record);
    otherRecords.push([place, record]);
    checkRecords(otherRecords);
    return undefined;
  });
  const otherEntries = readRecordsAsTable(otherRecords, source).values();
  const format =
    otherRecords.length > 0 && otherRecords.every(([, record]) => isOpenTrivia(record)) ? "open-trivia-db" : "json";
  const entries = quizmintEntries.map((entry) => entry ?? otherEntries.next().value!);
  return { format, entries: withoutRestartedIds(entries, source.problems) };
}
