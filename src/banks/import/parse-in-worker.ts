// Large files are parsed in a worker thread, with limits on time and memory, so that the server can still serve
// requests.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { QuizmintError, systemErrorCode } from "../../errors.js";
import { isZip } from "../../formats/zip/read.js";
import { partsOf } from "../../messages.js";
import { packageRoot } from "../../package-root.js";
import { forEachInTimeSlices } from "../../time-slicing.js";
import { checkFile, type CheckedFile, type ImportUpload, type IncomingQuestion } from "./incoming.js";
import type { WorkerReply } from "./worker.js";

/** A file up to this size is parsed in the main thread, because starting a worker would take longer than parsing it. */
const MAX_MAIN_THREAD_BYTES = 100_000;
const MAX_SECONDS = 120;
const MAX_MEGABYTES = 700;

/** Files are parsed one at a time, because a few large uploads at once could use all the memory. */
let queue: Promise<unknown> = Promise.resolve();

export function parseInWorker(upload: ImportUpload): Promise<CheckedFile> {
  if (upload.bytes.length <= MAX_MAIN_THREAD_BYTES && !isZip(upload.bytes)) return checkFile(upload);
  const parsing = queue.then(() => runWorker(upload));
  queue = parsing.then(
    () => undefined,
    () => undefined,
  );
  return parsing;
}

async function runWorker(upload: ImportUpload): Promise<CheckedFile> {
  const script = join(packageRoot, "dist", "banks", "import", "worker.js");
  const worker = new Worker(script, {
    workerData: upload,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MAX_MEGABYTES, maxYoungGenerationSizeMb: 64 },
  });
  try {
    const [reply] = (await once(worker, "message", { signal: AbortSignal.timeout(1000 * MAX_SECONDS) })) as [
      WorkerReply,
    ];
    if ("error" in reply) throw new QuizmintError(reply.error.code, partsOf(reply.error), reply.error.details);
    const incoming: IncomingQuestion[] = [];
    await forEachInTimeSlices(reply.chunks, (chunk) => incoming.push(...(JSON.parse(chunk) as IncomingQuestion[])));
    return { ...reply.file, incoming };
  } catch (error) {
    const limit = { ABORT_ERR: `${MAX_SECONDS} s`, ERR_WORKER_OUT_OF_MEMORY: `${MAX_MEGABYTES} MB of memory` }[
      systemErrorCode(error) ?? ""
    ];
    if (limit === undefined) throw error;
    throw new QuizmintError(
      "limit-exceeded",
      `${upload.options.filename} takes over ${limit} to read, which is the limit. Split it into several files.`,
    );
  } finally {
    await worker.terminate();
  }
}
