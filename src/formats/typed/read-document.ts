// A Word or Markdown document may hold GIFT, or a table with a question in each row. Those have their own readers.
import { quote } from "../../wording.js";
import { warningAt, type ParsedItem, type SourceFile } from "../conversion/reading.js";
import { readGift } from "../gift/read.js";
import { scoreHeader } from "../table/columns.js";
import { findTables } from "../table/find-tables.js";
import { readTable } from "../table/read-table.js";
import type { TableRow } from "../table/table.js";
import { detectRole } from "../table/vocabulary.js";
import { EMBEDDED, type Block, type Paragraph, type Run, type Table } from "./document.js";
import { textOfRuns, toLines } from "./lines.js";
import { reportLooseText } from "./loose-text.js";
import { countGiftAnswers, countTypedQuestions } from "./read-text.js";
import { readTyped } from "./read.js";
import { paragraphsOf, textOfCell } from "./tables.js";

const SAMPLE_SIZE = 400;

export function readDocument(blocks: readonly Block[], source: SourceFile): ParsedItem[] {
  const { format } = source.options;
  if (format === "gift" || (!format && holdsGift(blocks.slice(0, SAMPLE_SIZE))))
    return readAsGift(paragraphsOf(blocks), source);
  const tables = format === "text" ? [] : findQuestionTables(blocks);
  return tables.length > 0 ? readAsTable(tables, blocks, source) : readTyped(blocks, source);
}

function holdsGift(sample: readonly Block[]): boolean {
  const text = paragraphsOf(sample).map(({ runs, isCode }) => (isCode ? "" : textOfRuns(runs)));
  const count = countGiftAnswers(text.join("\n"));
  return count > 0 && count * 3 >= countTypedQuestions(sample);
}

const SCRIPTS = { sup: "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", sub: "₀₁₂₃₄₅₆₇₈₉₊₋" };

/** Keeps a subscript or superscript readable in plain text. */
function runToText({ text, script }: Run): string {
  if (!script || text.trim() === "") return text;
  if (/^[\d+\s-]+$/.test(text))
    return text.replace(/\S/g, (character) => SCRIPTS[script]["0123456789+-".indexOf(character)]!);
  return `${script === "sup" ? "^" : "_"}(${text})`;
}

const toText = ({ runs }: Paragraph) => runs.map(runToText).join("");
const hasObject = (paragraph: Paragraph) => !!paragraph.lost?.length || textOfRuns(paragraph.runs).includes(EMBEDDED);

function readAsGift(paragraphs: readonly Paragraph[], source: SourceFile): ParsedItem[] {
  for (const { place } of paragraphs.filter(hasObject))
    source.problems.push(
      warningAt(
        place,
        "left-out",
        "GIFT cannot hold the picture or equation here, so it was left out. Check that its question is still complete.",
      ),
    );
  return readGift(paragraphs.map((paragraph) => toText(paragraph).replaceAll(EMBEDDED, "")).join("\n"), source);
}

/** The tables of the same width that make up most of the document, if their rows are not typed questions. */
function findQuestionTables(blocks: readonly Block[]): Table[] {
  const size = (part: readonly Block[]) =>
    paragraphsOf(part).reduce((sum, { runs }) => sum + textOfRuns(runs).length, 0);
  const width = ({ rows }: Table) => rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  const all = blocks.filter((block) => block.kind === "table");
  const longest = all.reduce<Table | undefined>(
    (best, table) => (table.rows.length > (best?.rows.length ?? 1) ? table : best),
    undefined,
  );
  if (!longest || width(longest) < 2) return [];
  const usualWidth = width(longest);
  const tables = all.filter((table) => width(table) === usualWidth);
  if (size(tables) < size(blocks) * 0.6) return [];
  const rows = longest.rows.slice(0, 60);
  const typedCount = countTypedQuestions([...blocks.slice(0, blocks.indexOf(longest)).slice(-5), { ...longest, rows }]);
  const hasHeadings =
    scoreHeader(rows[0]!.map(textOfCell)) > 1 &&
    usualWidth > 3 &&
    rows[0]!.some((cell) => detectRole(textOfCell(cell)) === "answer");
  return hasHeadings || typedCount === 0 ? tables : [];
}

function readAsTable(tables: readonly Table[], blocks: readonly Block[], source: SourceFile): ParsedItem[] {
  const rows = tables
    .flatMap((table) => table.rows)
    .map((cells, position): TableRow => {
      const contents = cells.map((cell) => paragraphsOf(cell.blocks));
      const withObject = contents.flat().find(hasObject);
      return {
        place: { file: source.file, row: position + 1 },
        cells: contents.flatMap((paragraphs, column) => [
          paragraphs
            .map(
              (paragraph) =>
                (paragraph.list && paragraphs.length > 1 ? `${paragraph.list.label.text} ` : "") + toText(paragraph),
            )
            .join("\n"),
          ...new Array<string>((cells[column]!.colSpan ?? 1) - 1).fill(""),
        ]),
        error:
          withObject &&
          `a table of questions cannot hold the picture or equation in ${quote(toText(withObject).replaceAll(EMBEDDED, "…"))}. Type this question outside a table.`,
      };
    });
  const inTables = new Set<Block>(tables);
  const rest = toLines(paragraphsOf(blocks.filter((block) => !inTables.has(block))));
  const entries = findTables({ file: source.file }, rows, source.options).flatMap((table) => readTable(table, source));
  return [...entries, ...reportLooseText(rest.length > 0 ? [rest] : [], source)];
}
