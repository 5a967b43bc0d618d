// A typed document, as its author sees it. Word, Markdown and plain text are all turned into this, and one reader finds
// the questions in it.
import type { FileLocation } from "../conversion/reading.js";

export interface Style {
  bold?: boolean;
  italic?: boolean;
  underline?: boolean;
  strike?: boolean;
  /** The colour behind the text, from a highlighter or from shading. White counts as none. */
  highlight?: string;
  /** The colour of the text, as six hexadecimal digits. Black counts as none. */
  color?: string;
  script?: "sub" | "sup";
  code?: boolean;
}

/** The text of a run that holds a picture or an equation. */
export const EMBEDDED = "\ufffc";

/** A stretch of text in one style. A line break in it is "\n", and a tab is "\t". */
export interface Run extends Style {
  text: string;
  /** The HTML of a picture or an equation. `text` is then `EMBEDDED`. */
  html?: string;
  /** True if `html` only marks the place of an object that cannot be kept. */
  isPlaceholder?: boolean;
}

export interface Paragraph {
  kind: "paragraph";
  place: FileLocation;
  runs: Run[];
  /** Set in an automatic list. `label` is the number or bullet as it is shown, such as "b)", in its own style. */
  list?: { id: string; level: number; label: Run };
  /** The level of a heading, from 1. */
  heading?: number;
  /** True for a block of code, whose lines must never be read as questions or choices. */
  isCode?: boolean;
  /** What the paragraph holds that cannot be kept, such as "a MathType equation". */
  lost?: string[];
}

export interface Table {
  kind: "table";
  place: FileLocation;
  rows: { blocks: Block[]; colSpan?: number; rowSpan?: number }[][];
}

export type Block = Paragraph | Table;
