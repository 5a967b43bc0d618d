// Large uploads are parsed in a worker thread, with limits on time and memory, so that the server can still serve
// requests.
import { on } from "node:events";
import { join } from "node:path";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { QuizmintError, systemErrorCode } from "./errors.js";
import { partsOf } from "./messages.js";
import { packageRoot } from "./package-root.js";
import { forEachInTimeSlices } from "./time-slicing.js";

/** A text up to this size is parsed in the main thread, because starting a worker would take longer than parsing it. */
const MAX_MAIN_THREAD_BYTES = 100_000;
const MAX_SMALL_FILE_BYTES = 1_000_000;
/** The largest file takes a small part of this, but a busy machine can be ten times slower. */
const MAX_SECONDS = 300;
const MAX_MEGABYTES = 700;
const ITEMS_PER_CHUNK = 200;

export interface Upload {
  filename: string;
  bytes: Uint8Array;
}

/**
 * Long lists are sent as chunks of JSON, because receiving one large object would block the main thread. The chunks are
 * compressed, because they are all in memory while the worker still is.
 */
type WorkerMessage =
  | { list: string; chunk: Uint8Array }
  | { result: Record<string, unknown[]> }
  | { error: Pick<QuizmintError, "code" | "message" | "parts" | "details"> };

/** Large files take turns, because a few at once could use all the memory. Small files do not wait for them. */
const queues: Record<"small" | "large", Promise<unknown>> = { small: Promise.resolve(), large: Promise.resolve() };

/**
 * Returns what `parse` returns. Unless the upload is a short text, the work is done by `script`, which is a path under
 * dist/ that passes the same function to `serveParser`.
 */
export function parseUpload<Input extends Upload, Result>(
  script: string,
  parse: (upload: Input) => Promise<Result>,
  upload: Input,
): Promise<Result> {
  const { bytes } = upload;
  const mayBeZip = bytes[0] === 0x50 && bytes[1] === 0x4b;
  if (bytes.length <= MAX_MAIN_THREAD_BYTES && !mayBeZip) return parse(upload);
  const size = bytes.length <= MAX_SMALL_FILE_BYTES ? "small" : "large";
  const parsing = queues[size].then(() => runWorker(script, upload) as Promise<Result>);
  queues[size] = parsing.then(
    () => undefined,
    () => undefined,
  );
  return parsing;
}

async function runWorker(script: string, upload: Upload): Promise<unknown> {
  const { result, chunks } = await receiveFromWorker(script, upload);
  // The chunks become objects only now, when the worker's memory is free again.
  await forEachInTimeSlices(chunks, ({ list, chunk }) =>
    result[list]!.push(...(JSON.parse(inflateRawSync(chunk).toString()) as unknown[])),
  );
  return result;
}

async function receiveFromWorker(script: string, upload: Upload) {
  const worker = new Worker(join(packageRoot, "dist", script), {
    workerData: upload,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MAX_MEGABYTES, maxYoungGenerationSizeMb: 12 },
  });
  const messages = on(worker, "message", { signal: AbortSignal.timeout(1000 * MAX_SECONDS) });
  const chunks: { list: string; chunk: Uint8Array }[] = [];
  try {
    for (;;) {
      const [message] = (await messages.next()).value as [WorkerMessage];
      if ("error" in message)
        throw new QuizmintError(message.error.code, partsOf(message.error), message.error.details);
      if ("result" in message) return { result: message.result, chunks };
      chunks.push(message);
    }
  } catch (error) {
    const limit = { ABORT_ERR: `${MAX_SECONDS} s`, ERR_WORKER_OUT_OF_MEMORY: "the memory that a file may use" }[
      systemErrorCode(error) ?? ""
    ];
    if (limit === undefined) throw error;
    throw new QuizmintError(
      "limit-exceeded",
      `Reading ${upload.filename} takes more than ${limit}. Split it into several files.`,
    );
  } finally {
    await messages.return?.();
    await worker.terminate();
  }
}

/** The body of a worker's script. `lists` names the members of the result that may be long, and are plain JSON. */
export async function serveParser<Result extends Record<List, unknown[]>, List extends string>(
  parse: (upload: never) => Promise<Result>,
  lists: readonly List[],
): Promise<void> {
  const send = (message: WorkerMessage, transfer?: ArrayBuffer[]) => parentPort!.postMessage(message, transfer);
  try {
    const result = await parse(workerData as never);
    for (const list of lists)
      while (result[list].length > 0) {
        const chunk = new Uint8Array(
          deflateRawSync(JSON.stringify(result[list].splice(0, ITEMS_PER_CHUNK)), { level: 1 }),
        );
        send({ list, chunk }, [chunk.buffer]);
      }
    send({ result });
  } catch (error) {
    if (!(error instanceof QuizmintError)) throw error;
    send({ error: { code: error.code, message: error.message, parts: error.parts, details: error.details } });
  }
}
