// Large files are read on a thread of their own, with bounded time and memory, so that the server goes on answering.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { QuizmintError, systemCode } from "../../errors.js";
import { isZip } from "../../formats/zip/read.js";
import { partsOf } from "../../messages.js";
import { packageRoot } from "../../package-root.js";
import { eachWithPauses } from "../../pause.js";
import { checkFile, type CheckedFile, type ImportUpload, type IncomingQuestion } from "./incoming.js";
import type { WorkerAnswer } from "./worker.js";

/** Starting a thread takes longer than reading this much. */
const SMALL_BYTES = 100_000;
const MOST_SECONDS = 120;
const MOST_MEGABYTES = 700;

/** One at a time, or a few large uploads together would take all the memory. */
let queue: Promise<unknown> = Promise.resolve();

export function parseInWorker(upload: ImportUpload): Promise<CheckedFile> {
  if (upload.bytes.length <= SMALL_BYTES && !isZip(upload.bytes)) return checkFile(upload);
  const reading = queue.then(() => readInWorker(upload));
  queue = reading.then(
    () => undefined,
    () => undefined,
  );
  return reading;
}

async function readInWorker(upload: ImportUpload): Promise<CheckedFile> {
  const script = join(packageRoot, "dist", "banks", "import", "worker.js");
  const worker = new Worker(script, {
    workerData: upload,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MOST_MEGABYTES, maxYoungGenerationSizeMb: 64 },
  });
  try {
    const [answer] = (await once(worker, "message", { signal: AbortSignal.timeout(1000 * MOST_SECONDS) })) as [
      WorkerAnswer,
    ];
    if ("refusal" in answer)
      throw new QuizmintError(answer.refusal.code, partsOf(answer.refusal), answer.refusal.details);
    const incoming: IncomingQuestion[] = [];
    await eachWithPauses(answer.pieces, (piece) => incoming.push(...(JSON.parse(piece) as IncomingQuestion[])));
    return { ...answer.file, incoming };
  } catch (error) {
    const limit = { ABORT_ERR: `${MOST_SECONDS} s`, ERR_WORKER_OUT_OF_MEMORY: `${MOST_MEGABYTES} MB of memory` }[
      systemCode(error) ?? ""
    ];
    if (limit === undefined) throw error;
    throw new QuizmintError(
      "limit-exceeded",
      `${upload.options.filename} takes over ${limit} to read. Split it into several files.`,
    );
  } finally {
    await worker.terminate();
  }
}
