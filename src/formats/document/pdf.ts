import { messageOf, QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";

/** The text layer of a PDF. PDFium is several megabytes of WebAssembly, so it is loaded only here. */
export async function pdfToText(filename: string, bytes: Uint8Array): Promise<string> {
  const { PDFiumLibrary } = await import("@hyzyla/pdfium");
  const library = await PDFiumLibrary.init();
  const pages: string[] = [];
  let picturePage: number | undefined;
  try {
    const document = await library.loadDocument(bytes);
    let length = 0;
    for (const page of document.pages()) {
      // PDFium gives U+0002 or U+FFFE for a hyphen at the end of a line.
      const text = page.getText().replaceAll("\u0002", "-\n").replaceAll("\ufffe", "-\n").replaceAll("\r\n", "\n");
      pages.push(text);
      if (text.trim() === "" && [...page.objects()].some(({ type }) => type === "image")) picturePage ??= pages.length;
      if ((length += text.length) > LIMITS.checkedCharacters) break;
    }
    document.destroy();
  } catch (error) {
    const reason = /password/i.test(messageOf(error)) ? "it needs a password" : "it is damaged";
    throw new QuizmintError("invalid-file", `${filename} cannot be read as a PDF, because ${reason}.`);
  } finally {
    library.destroy();
  }
  // The questions of a scanned page would be missed without a trace.
  if (picturePage === undefined) return pages.join("\n");
  throw new QuizmintError(
    "invalid-file",
    `${filename}, page ${picturePage}: the page is a picture without a text layer. Run text recognition (OCR) on ` +
      "the file, or paste its text.",
  );
}
