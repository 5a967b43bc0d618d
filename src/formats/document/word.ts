import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { partsOf } from "../../messages.js";
import { htmlToText } from "../../questions/html.js";
import { UnreadableFile } from "../conversion/reading.js";
import { isDocx, readDocx } from "../docx/read.js";
import { createImageStore } from "../images/image-store.js";
import type { Block } from "../typed/document.js";
import { openZip } from "../zip/read.js";

function listLines(block: Block): string[] {
  if (block.kind === "table") return block.rows.flat().flatMap((cell) => cell.blocks.flatMap(listLines));
  const text = block.runs.map((run) => (run.html ? htmlToText(run.html) : run.text)).join("");
  return [block.list ? `${block.list.label.text} ${text}` : text];
}

/** The text of a Word file, with the numbers of its lists. Returns undefined for any other zip. */
export async function wordToText(file: string, bytes: Uint8Array): Promise<string | undefined> {
  try {
    const zip = await openZip(file, bytes, { bytes: LIMITS.unpackedBytes });
    if (!isDocx(zip)) return undefined;
    const lines = readDocx(zip, { file, images: createImageStore([]), problems: [] }).flatMap(listLines);
    return lines.filter((line) => line.trim() !== "").join("\n");
  } catch (error) {
    throw error instanceof UnreadableFile ? new QuizmintError("invalid-file", partsOf(error.problem)) : error;
  }
}
