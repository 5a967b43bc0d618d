// Footnotes and endnotes.
import { warningAt } from "../conversion/reading.js";
import type { Block, Paragraph, Run } from "../typed/document.js";
import { childElements, type XmlElement } from "../xml/read.js";
import type { DocumentContext } from "./context.js";
import { attribute } from "./xml.js";

export function createNoteFinder(parseRelated: (type: string) => XmlElement | undefined): DocumentContext["findNote"] {
  const notesByPart = new Map<string, Map<string | undefined, XmlElement>>();
  return (reference) => {
    const part = reference.name.replace("Reference", "s");
    if (!notesByPart.has(part))
      notesByPart.set(part, new Map(childElements(parseRelated(part)).map((note) => [attribute(note, "id"), note])));
    const [notes, id] = [notesByPart.get(part)!, attribute(reference, "id")];
    const note = notes.get(id);
    notes.delete(id);
    return note;
  };
}

function listParagraphs(blocks: Block[]): Paragraph[] {
  return blocks.flatMap((block) =>
    block.kind === "table" ? listParagraphs(block.rows.flat().flatMap((cell) => cell.blocks)) : block,
  );
}

/** The text of a note as one line, in square brackets. */
export function readNote(reference: XmlElement, context: DocumentContext): { runs: Run[]; lost: string[] } {
  const note = context.findNote(reference);
  const { findPicture, paragraphCount, source, unfinished } = context;
  // The pictures of a note are listed apart from those of the document, under the same ids.
  context.findPicture = () => ({ lost: "a picture in a note" });
  const paragraphs = note ? listParagraphs(context.readBlocks(note)) : [];
  Object.assign(context, { findPicture, paragraphCount, unfinished });
  const lost = [...new Set(paragraphs.flatMap((paragraph) => paragraph.lost ?? []))];
  const runs = paragraphs.flatMap((paragraph) => [{ text: " " }, ...paragraph.runs]);
  const start = runs.findIndex(({ text }) => text.trim() !== "");
  if (start < 0) return { runs: [], lost };
  runs[start]!.text = runs[start]!.text.trimStart();
  if (!context.hasReportedNotes)
    source.problems.push(
      warningAt(
        { file: source.file, line: paragraphCount },
        "assumed",
        "footnotes and endnotes were put into the text, in square brackets. Check that none of them gives an answer away.",
      ),
    );
  context.hasReportedNotes = true;
  return { runs: [{ text: " [" }, ...runs.slice(start), { text: "]" }], lost };
}
