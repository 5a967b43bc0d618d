// A document shows a figure once, often far from the questions that name it. A paper may have any one of those
// questions, so each of them gets the figure.
import type { QuestionFields } from "../../questions/edit.js";
import { cleanHtml, escapeHtml, findImages } from "../../questions/html.js";
import { quote } from "../../wording.js";
import { InvalidQuestion, warningAt, type SourceFile } from "../conversion/reading.js";
import { Html, toHtml, type TextOrHtml } from "../conversion/rich-text.js";
import { EMBEDDED, type Block, type Paragraph, type Run } from "./document.js";
import { findFigureLabels, parseCaption, parseDescription, type FigureLabel } from "./figure-labels.js";
import { textOfRuns, type Line } from "./lines.js";
import { outline, type Outline } from "./outline.js";
import { paragraphsOf } from "./tables.js";
import type { TypedQuestion } from "./typed-question.js";

interface Figure {
  label: FigureLabel;
  /** The HTML of its pictures. */
  pictures: string[];
  caption?: string;
  lost?: string;
  /** The blocks that hold nothing but the figure and its caption. */
  blocks: Block[];
}

/** The figures by the id of their label. It is undefined if the document has no pictures. */
export type Figures = Map<string, Figure[]> | undefined;

const isPicture = ({ html }: Run) => html?.startsWith("<img") === true;
const hasPicture = ({ runs, lost }: Paragraph) => lost !== undefined || runs.some(isPicture);
const wordsOf = (paragraphs: readonly Paragraph[]) =>
  paragraphs
    .map(({ runs }) => textOfRuns(runs))
    .join(" ")
    .replaceAll(EMBEDDED, "")
    .replace(/\s+/g, " ")
    .trim();
const linesOf = ({ stem, list }: TypedQuestion) => [...stem, ...(list?.choices.flatMap(({ lines }) => lines) ?? [])];
const labelsIn = (lines: readonly Line[]) => lines.flatMap(({ text }) => findFigureLabels(text));

function findFigures(figures: Figures, { id, kind }: FigureLabel): Figure[] {
  return figures?.get(id)?.filter(({ label }) => (label.kind ?? kind) === kind) ?? [];
}

/** Outlines the document without the figures that will be attached, so that none becomes part of the choice before it. */
export function outlineWithFigures(blocks: readonly Block[]): Outline & { figures: Figures } {
  const whole = outline(blocks);
  if (!paragraphsOf(blocks).some(hasPicture)) return { ...whole, figures: undefined };
  const figures = new Map<string, Figure[]>();
  for (const figure of listFigures(blocks))
    if (!figures.get(figure.label.id)?.push(figure)) figures.set(figure.label.id, [figure]);

  const named = new Set<Figure>();
  const stemLines = new Set<number | undefined>();
  for (const question of whole.questions) {
    for (const { place } of question.stem) stemLines.add(place.line);
    for (const label of labelsIn(
      linesOf(question).filter(({ text }) => !parseCaption(text) || isChoice(question, text)),
    )) {
      const found = findFigures(figures, label);
      if (found.length === 1) named.add(found[0]!);
    }
  }
  // A figure inside a question stays there, because that question may call it "the figure below".
  const apart = new Set(
    [...named].flatMap((figure) => (figure.blocks.some(({ place }) => stemLines.has(place.line)) ? [] : figure.blocks)),
  );
  return { ...(apart.size > 0 ? outline(blocks.filter((block) => !apart.has(block))) : whole), figures };
}

const isChoice = ({ list }: TypedQuestion, text: string) => list?.choices.some(({ lines }) => lines[0]?.text === text);

function listFigures(allBlocks: readonly Block[]): Figure[] {
  const items = allBlocks
    .map((block) => {
      const paragraphs = paragraphsOf([block]);
      const [words, isPictured] = [wordsOf(paragraphs), paragraphs.some(hasPicture)];
      return {
        block,
        paragraphs,
        words,
        isPictured,
        label: parseCaption(words),
        isListed: paragraphs.some(({ list }) => list),
      };
    })
    .filter(({ words, isPictured, isListed }) => words !== "" || isPictured || isListed);
  const captionAt = (at: number) =>
    items[at]?.label && !items[at].isPictured && !items[at].isListed ? items[at] : undefined;
  const uncaptioned = [...items.keys()].filter((at) => items[at]!.isPictured && !items[at]!.label);
  // Between two pictures, a caption could belong to either. The document as a whole shows which.
  const count = (side: number) => uncaptioned.filter((at) => captionAt(at + side)).length;
  const side = count(-1) > count(1) ? -1 : 1;

  return items.flatMap((item, at): Figure[] => {
    if (!item.isPictured) return [];
    const isOtherSideFree = !items[at - 2 * side]?.isPictured;
    const caption = item.label ? item : (captionAt(at + side) ?? (isOtherSideFree ? captionAt(at - side) : undefined));
    const pictures = item.paragraphs.flatMap(({ runs }) => runs.filter(isPicture).map(({ html }) => html!));
    const label =
      caption?.label ?? (pictures.length === 1 ? parseDescription(findImage(pictures[0]!)?.alt ?? "") : undefined);
    // Pictures side by side, each with a caption, cannot be told apart.
    if (!label || (caption && pictures.length > 1 && findFigureLabels(caption.words).length > 1)) return [];
    const standsAlone = !item.isListed && (item.words === "" || caption === item);
    const blocks = standsAlone ? [item.block, ...(caption ? [caption.block] : [])] : [];
    return [
      { label, pictures, caption: caption?.words, lost: item.paragraphs.find(({ lost }) => lost)?.lost?.[0], blocks },
    ];
  });
}

const findImage = (html: string) => findImages(cleanHtml(html))[0];

/**
 * Adds the figures that a question names and does not show.
 * @throws InvalidQuestion if such a figure cannot be kept.
 */
export function attachFigures(
  fields: QuestionFields,
  question: TypedQuestion,
  figures: Figures,
  { problems }: SourceFile,
): QuestionFields {
  if (!figures) return fields;
  const lines = linesOf(question);
  const shown = lines.flatMap(({ runs }) => runs.flatMap(({ html }) => (html?.includes("<img") ? html : [])));
  const missing = new Set<Figure>();
  for (const label of labelsIn(lines)) {
    const [figure, other] = findFigures(figures, label);
    if (figure?.lost && !other)
      throw new InvalidQuestion(
        `${quote(label.text)} is ${figure.lost}, which cannot be kept. Replace it with a PNG picture.`,
      );
    if (figure && !other) {
      if (!shown.some((html) => html.includes(figure.pictures[0]!))) missing.add(figure);
    } else if (shown.length === 0 && (figure ?? /\d/.test(label.id))) {
      const message = `the question names ${quote(label.text)}, but ${figure ? "several pictures have" : "no picture has"} that caption. Put the picture into the question, or give it a caption of its own.`;
      problems.push(warningAt(question.first.place, "doubtful", message));
    }
  }
  if (missing.size === 0) return fields;
  const added = [...missing].map(({ pictures, caption, label }) => {
    const title = missing.size > 1 || (caption && caption !== label.text) ? (caption ?? label.text) : undefined;
    return `<p>${pictures.join(" ")}${title ? `<br>${escapeHtml(title)}` : ""}</p>`;
  });
  return { ...fields, text: new Html(toHtml(fields.text as TextOrHtml) + added.join("")) };
}
