// Readers count their questions as early as they can, so that a file with too many is refused before it fills memory.
import { QuizmintError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { formatNumber } from "../../wording.js";
import type { SourceFile } from "./reading.js";

/** How many more questions the upload may have. The files of a zip share one limit. */
export const roomForQuestions = ({ upload }: SourceFile) => LIMITS.questionsPerBank - upload.questionCount;

export function tooManyQuestionsError({ upload }: SourceFile): QuizmintError {
  const limit = formatNumber(LIMITS.questionsPerBank);
  return new QuizmintError(
    "limit-exceeded",
    `${upload.file} has more than ${limit} questions, but a bank holds at most ${limit}. Split the questions between several banks.`,
  );
}

/** Throws if `count` questions, added to those that have been read, are more than a bank holds. */
export function requireRoomForQuestions(source: SourceFile, count: number): void {
  if (count > roomForQuestions(source)) throw tooManyQuestionsError(source);
}
