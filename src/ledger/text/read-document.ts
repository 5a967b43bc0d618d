// Reads the text of an uploaded paper in a worker thread, with limits on time and memory.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import pLimit from "p-limit";
import { QuizmintError, systemErrorCode } from "../../errors.js";
import { documentToText, isPlainText } from "../../formats/document/text.js";
import { LIMITS } from "../../limits.js";
import { packageRoot } from "../../package-root.js";
import type { WorkerReply } from "./worker.js";

const MAX_SECONDS = 30;
const MAX_MEGABYTES = 500;

/** Documents are read one at a time, because a few large ones at once could use all the memory. */
const oneAtATime = pLimit(1);

export function readDocument(filename: string, bytes: Uint8Array): Promise<string> {
  if (bytes.length <= LIMITS.checkedCharacters && isPlainText(filename, bytes)) return documentToText(filename, bytes);
  return oneAtATime(() => runWorker(filename, bytes));
}

async function runWorker(filename: string, bytes: Uint8Array): Promise<string> {
  const worker = new Worker(join(packageRoot, "dist", "ledger", "text", "worker.js"), {
    workerData: { filename, bytes },
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MAX_MEGABYTES },
  });
  try {
    const signal = AbortSignal.timeout(1000 * MAX_SECONDS);
    const [reply] = (await once(worker, "message", { signal })) as [WorkerReply];
    if ("error" in reply) throw new QuizmintError(reply.error.code, reply.error.message);
    return reply.text;
  } catch (error) {
    if (!["ABORT_ERR", "ERR_WORKER_OUT_OF_MEMORY"].includes(systemErrorCode(error) ?? "")) throw error;
    throw new QuizmintError(
      "limit-exceeded",
      `${filename} takes over ${MAX_SECONDS} s or ${MAX_MEGABYTES} MB of memory to read. Paste its text instead.`,
    );
  } finally {
    await worker.terminate();
  }
}
