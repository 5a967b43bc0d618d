import { pipeline } from "node:stream/promises";
import busboy from "busboy";
import type { Request } from "express";
import { messageOf, QuizmintError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { fieldsOf, type Fields, type UploadedFile } from "./fields.js";

export const queryOf = ({ originalUrl }: Request): Fields =>
  fieldsOf(new URLSearchParams(/\?(.*)/s.exec(originalUrl)?.[1]));

export const FORM_BYTES = { small: 500_000, upload: LIMITS.uploadBytes + 100_000 };

export async function readForm(request: Request, mostBytes: number): Promise<Fields> {
  const tooLarge = new QuizmintError(
    "too-large",
    `What was sent is larger than the limit of ${Number((mostBytes / 2 ** 20).toPrecision(2))} MB.`,
  );
  const values = new URLSearchParams();
  const files: UploadedFile[] = [];
  let size = 0;
  try {
    const parser = busboy({
      headers: request.headers,
      defParamCharset: "utf8",
      limits: { fieldSize: mostBytes, fields: 20_000 },
    });
    parser.on("field", (name, value) => values.append(name, value));
    parser.on("fieldsLimit", () => (size = Infinity));
    parser.on("file", (_name, stream, { filename }) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", () => undefined);
      stream.on("end", () => filename && files.push({ filename, bytes: Buffer.concat(chunks) }));
    });
    // The rest is read and dropped: a browser shows no answer while it is still sending.
    await pipeline(
      request,
      async function* (chunks: AsyncIterable<Buffer>) {
        for await (const chunk of chunks) if ((size += chunk.length) <= mostBytes) yield chunk;
      },
      parser,
    );
  } catch (error) {
    if (size <= mostBytes) throw new QuizmintError("invalid-request", `The form cannot be read: ${messageOf(error)}.`);
  }
  if (size > mostBytes) throw tooLarge;
  return fieldsOf(values, files);
}
