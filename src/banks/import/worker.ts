// The thread that reads one large file.
import { parentPort, workerData } from "node:worker_threads";
import { QuizmintError } from "../../errors.js";
import { checkFile, type CheckedFile, type ImportUpload } from "./incoming.js";

const QUESTIONS_PER_PIECE = 500;

/** The questions come as pieces of JSON, since taking in one big object would hold up the main thread. */
export type WorkerAnswer =
  | { refusal: Pick<QuizmintError, "code" | "message" | "parts" | "details"> }
  | { file: Omit<CheckedFile, "incoming">; pieces: string[] };

const answer = (message: WorkerAnswer) => parentPort!.postMessage(message);

try {
  const { incoming, ...file } = await checkFile(workerData as ImportUpload);
  const pieces: string[] = [];
  while (incoming.length > 0) pieces.push(JSON.stringify(incoming.splice(0, QUESTIONS_PER_PIECE)));
  answer({ file, pieces });
} catch (error) {
  if (!(error instanceof QuizmintError)) throw error;
  answer({ refusal: { code: error.code, message: error.message, parts: error.parts, details: error.details } });
}
