// The state that the parts of the Word reader share.
import type { SourceFile } from "../conversion/reading.js";
import type { Zip } from "../zip/read.js";
import type { CountItem } from "./numbering.js";
import type { Relationship } from "./package.js";
import type { Styles } from "./styles.js";

export type DocxSource = Pick<SourceFile, "file" | "images" | "problems">;

export interface DocumentContext {
  zip: Zip;
  source: DocxSource;
  relationships: Map<string, Relationship>;
  styles: Styles;
  countItem: CountItem;
  /** How many paragraphs have been read. A Word file has no lines, so a place is the number of its paragraph. */
  paragraphCount: number;
}
