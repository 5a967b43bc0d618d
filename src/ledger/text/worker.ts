// The entry point of the worker thread that reads the text of one document.
import { parentPort, workerData } from "node:worker_threads";
import { QuizmintError } from "../../errors.js";
import { documentToText } from "../../formats/document/text.js";

export type WorkerReply = { text: string } | { error: Pick<QuizmintError, "code" | "message"> };

const sendReply = (reply: WorkerReply) => parentPort!.postMessage(reply);

try {
  const { filename, bytes } = workerData as { filename: string; bytes: Uint8Array };
  sendReply({ text: await documentToText(filename, bytes) });
} catch (error) {
  if (!(error instanceof QuizmintError)) throw error;
  sendReply({ error: { code: error.code, message: error.message } });
}
