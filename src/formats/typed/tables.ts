// A table in a typed exam lays out questions or choices, lists the keys, or holds data that a question asks about.
import { choiceLabel } from "../../questions/question.js";
import { EMBEDDED, type Block, type Paragraph, type Table } from "./document.js";
import { parseField, parseLabelList } from "./fields.js";
import { isNumberedHeading } from "./headings.js";
import { follows, isNumberLabel, normalizeLabel, parseLabel, withPlainLabels } from "./labels.js";
import { looksLikeQuestion, textOfRuns } from "./lines.js";
import { tableToHtml } from "./render.js";

type Cell = Table["rows"][number][number];

export const paragraphsOf = (blocks: readonly Block[]): Paragraph[] =>
  blocks.flatMap((block) =>
    block.kind === "paragraph" ? block : paragraphsOf(block.rows.flat().flatMap((cell) => cell.blocks)),
  );

export const textOfParagraph = ({ list, runs }: Paragraph) => (list ? `${list.label.text} ` : "") + textOfRuns(runs);
export const textOfCell = ({ blocks }: Cell) => paragraphsOf(blocks).map(textOfParagraph).join("\n").trim();

/** Replaces each table with paragraphs. */
export function flattenTables(blocks: readonly Block[]): Paragraph[] {
  return blocks.flatMap((block): Paragraph[] => {
    if (block.kind === "paragraph") return [block];
    const { place, rows } = block;
    const texts = rows.map((cells) => cells.map(textOfCell));
    const plain = texts.map((row) => row.map((text) => withPlainLabels(text).replace(/(?<=\p{L}) ?[★☆†]$/u, "")));
    const keys = readSectionColumns(plain) ?? readKeyTable(plain);
    if (keys) return keys.map((text) => ({ kind: "paragraph", place, runs: [{ text }] }));
    const marked = readMarkedRows(block, texts);
    if (marked) return marked;
    if (isLayout(texts)) return rows.flatMap((cells, row) => flattenRow(cells, texts[row]!));
    const lost = paragraphsOf([block]).flatMap((paragraph) => paragraph.lost ?? []);
    return [{ kind: "paragraph", place, runs: [{ text: EMBEDDED, html: tableToHtml(block) }], lost }];
  });
}

/** Reads a table of keys that has the numbers in its first column, and then a column for each section. */
function readSectionColumns([header = [], ...rows]: readonly string[][]): string[] | undefined {
  const titles = header.slice(1);
  const isKeyRow = ([number = "", ...keys]: string[]) =>
    /^\d{1,5}\.?$/.test(number) && keys.every((key) => key === "" || /^\p{L}$/u.test(key));
  if (
    titles.length < 2 ||
    rows.length < 2 ||
    !titles.every((text) => isNumberedHeading({ text })) ||
    !rows.every(isKeyRow)
  )
    return undefined;
  return titles.flatMap((title, at) => [
    title,
    ...rows.flatMap((row) => (row[at + 1] ? `${parseInt(row[0]!)}. ${row[at + 1]!}` : [])),
  ]);
}

/** Reads numbers that each have a letter below them or beside them, or in the same cell. */
function readKeyTable(texts: readonly string[][]): string[] | undefined {
  const numberIn = (text = "") => /^(?:\p{L}{1,10} ?)?(\d{1,5})[.):]?$/u.exec(text)?.[1];
  const isKey = (text = "") =>
    /^(?:true|false)$/i.test(text) || parseLabelList(text)?.every((name) => !isNumberLabel(name));
  const cells = texts.flat().filter(Boolean);
  const keyCount = cells.filter((text) => isKey(text)).length;
  const readPairs = (down: number, right: number) =>
    texts.flatMap((row, y) =>
      row.flatMap((text, x) => {
        const [number, key] = [numberIn(text), texts[y + down]?.[x + right]];
        const isOnlyPair = right === 1 && x === 0 && row.filter((other) => isKey(other)).length === 1;
        const remark = isOnlyPair ? row.slice(2).join(" ").replaceAll("\n", " ").trim() : "";
        return number && isKey(key) ? `${number}. ${key!}${remark && ` - ${remark}`}` : [];
      }),
    );
  const [below, beside] = [readPairs(1, 0), readPairs(0, 1)];
  const pairs = below.length > beside.length ? below : beside;
  // Letters without a number of their own belong to other versions of the exam, or to something else.
  if (pairs.length > 1 && pairs.length >= keyCount * 0.9 - 1 && pairs.length >= cells.length / 4) return pairs;
  const joined = cells.filter((text) => /^\d{1,5}[\s.:)-]{0,3}\p{L}$/u.test(text));
  return joined.length > 2 && joined.length >= cells.length * 0.8 ? joined : undefined;
}

/** Reads a question and its choices from each row, if a style marks one cell of most rows, in varying columns. */
function readMarkedRows({ place, rows }: Table, texts: readonly string[][]): Paragraph[] | undefined {
  const lengthOf = (column: number) => texts.reduce((sum, row) => sum + (row[column]?.length ?? 0), 0) / texts.length;
  const first = lengthOf(0) < 6 ? 1 : 0;
  if (rows.length < 3 || lengthOf(first) < 12 || texts.some((row) => row.length < first + 3 || row.length > first + 9))
    return undefined;
  const lookOf = ({ blocks }: Cell) => {
    const run = paragraphsOf(blocks)[0]?.runs.find(({ text }) => text.trim());
    return [run?.bold, run?.highlight, run?.color, run?.underline].map((value) => value ?? false).join();
  };
  const odd = rows.map((cells) => {
    const looks = cells.slice(first + 1).map(lookOf);
    return looks.findIndex(
      (look) => /true|[\da-f]{6}|yellow/i.test(look) && looks.indexOf(look) === looks.lastIndexOf(look),
    );
  });
  const marked = odd.filter((column) => column !== -1);
  if (marked.length < rows.length * 0.6 || new Set(marked).size < 2) return undefined;
  return rows.flatMap((cells, row): Paragraph[] => {
    if (row === 0 && odd[0] === -1 && !looksLikeQuestion(texts[0]![first]!))
      return [{ kind: "paragraph", place, runs: [{ text: texts[0]!.join(" | ") }] }];
    return cells.slice(first).flatMap((cell, column) => {
      const [start, ...rest] = flattenTables(cell.blocks);
      if (!start || texts[row]![first + column] === "") return [];
      const label = column === 0 ? `Question ${row + 1}: ` : `${choiceLabel(column - 1)}. `;
      const isLabelled = column > 0 && !!parseLabel(textOfRuns(start.runs))?.name;
      return [{ ...start, list: undefined, runs: isLabelled ? start.runs : [{ text: label }, ...start.runs] }, ...rest];
    });
  });
}

const LONE_LABEL = /^[*+]?\(?(?:\p{L}|\d{1,4})[.)]?$/u;

function isLayout(texts: readonly string[][]): boolean {
  if (texts.every((row) => row.length === 1)) return true;
  const lines = texts.flat().flatMap((text) => text.split(/[\n\t]/));
  const names = lines.flatMap((text) => parseLabel(text.trim())?.name || []).filter((name) => !isNumberLabel(name));
  const hasNumberedSide = texts.filter(([first = ""]) => /^\d{1,2}[.)] ?\S/.test(first)).length > 1;
  const hasQuestions = lines.some((text) => looksLikeQuestion(text.trim()));
  // Two columns to be matched, "1. … | a. …", are data.
  if (hasNumberedSide && !hasQuestions && new Set(names).size === names.length) return false;
  const loneLetters = texts.flatMap((row) =>
    row.length === 2 && /^\p{L}$/u.test(row[0]!) ? normalizeLabel(row[0]!) : [],
  );
  const hasSequence = (labels: string[]) =>
    labels.some((name, at) => [1, 2, 3].some((by) => follows(name, labels[at + by] ?? "")));
  const hasKeyLine = lines.some(
    (text) => parseField({ text, runs: [], indent: "", blanks: 0, place: { file: "" } })?.field === "key",
  );
  return (
    hasSequence(names) ||
    (hasSequence(loneLetters) && (hasQuestions || loneLetters.length === texts.length)) ||
    hasKeyLine
  );
}

/** A cell that holds only a label is joined to the cell after it. */
function flattenRow(cells: readonly Cell[], texts: readonly string[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  let label: Paragraph | undefined;
  for (const [column, cell] of cells.entries()) {
    const text = texts[column]!;
    const content = flattenTables(cell.blocks).filter(
      (paragraph) => textOfParagraph(paragraph).trim() || paragraph.lost?.length,
    );
    const [first] = content;
    if (!first) continue;
    const isLabel = !label && LONE_LABEL.test(text) && !!texts[column + 1];
    if (label) content[0] = { ...first, runs: [...label.runs, ...first.runs] };
    const style = first.list?.label ?? first.runs.find((run) => run.text.trim());
    label = isLabel
      ? { ...first, runs: [{ ...style, text: /[.)]$/.test(text) ? `${text} ` : `${text}. ` }] }
      : undefined;
    if (!isLabel) for (const paragraph of content) paragraphs.push(paragraph);
  }
  return paragraphs;
}
