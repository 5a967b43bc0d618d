// The entry point of the worker thread that parses one large file.
import { parentPort, workerData } from "node:worker_threads";
import { QuizmintError } from "../../errors.js";
import { checkFile, type CheckedFile, type ImportUpload } from "./incoming.js";

const QUESTIONS_PER_CHUNK = 500;

/** The questions are sent as chunks of JSON, because receiving one large object would block the main thread. */
export type WorkerReply =
  | { error: Pick<QuizmintError, "code" | "message" | "parts" | "details"> }
  | { file: Omit<CheckedFile, "incoming">; chunks: string[] };

const sendReply = (message: WorkerReply) => parentPort!.postMessage(message);

try {
  const { incoming, ...file } = await checkFile(workerData as ImportUpload);
  const chunks: string[] = [];
  while (incoming.length > 0) chunks.push(JSON.stringify(incoming.splice(0, QUESTIONS_PER_CHUNK)));
  sendReply({ file, chunks });
} catch (error) {
  if (!(error instanceof QuizmintError)) throw error;
  sendReply({ error: { code: error.code, message: error.message, parts: error.parts, details: error.details } });
}
