import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import type { Request } from "express";
import { messageOf, QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { createFormFields, type FormFields, type UploadedFile } from "./form-fields.js";

export const readQuery = ({ originalUrl }: Request): FormFields =>
  createFormFields(new URLSearchParams(/\?(.*)/s.exec(originalUrl)?.[1]));

export const MAX_FORM_BYTES = { small: 500_000, upload: LIMITS.uploadBytes + 100_000 };

export async function readForm(request: Request, maxBytes: number): Promise<FormFields> {
  const tooLarge = new QuizmintError(
    "too-large",
    `The file or form that you sent is larger than the limit of ${Number((maxBytes / 2 ** 20).toPrecision(2))} MB. Send it in smaller parts.`,
  );
  const values = new URLSearchParams();
  const files: UploadedFile[] = [];
  let size = 0;
  try {
    const parser = busboy({
      headers: request.headers,
      defParamCharset: "utf8",
      limits: { fieldSize: maxBytes, fields: 20_000 },
    });
    parser.on("field", (name, value) => values.append(name, value));
    parser.on("fieldsLimit", () => (size = Infinity));
    parser.on("file", (_name, stream, { filename }) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", () => undefined);
      stream.on("end", () => filename && files.push({ filename, bytes: Buffer.concat(chunks) }));
    });
    // Bytes over the limit are read and discarded, because a browser shows no response while it is still sending.
    await pipeline(
      request,
      async function* (chunks: AsyncIterable<Buffer>) {
        for await (const chunk of chunks) if ((size += chunk.length) <= maxBytes) yield chunk;
      },
      parser,
    );
  } catch (error) {
    if (size <= maxBytes) throw new QuizmintError("invalid-request", `The form cannot be read: ${messageOf(error)}.`);
  }
  if (size > maxBytes) throw tooLarge;
  return createFormFields(values, files);
}
