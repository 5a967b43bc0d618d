import { QuizmintError } from "../errors.js";
import { parseClassList, type ClassListUpload } from "../formats/class-list/read.js";
import type { ClassList } from "../formats/class-list/schema.js";
import { partsOf } from "../messages.js";
import type { Candidate } from "../requests/candidate.js";
import { parseUpload } from "../workers.js";

export function readClassList(upload: ClassListUpload): Promise<ClassList> {
  return parseUpload("issuing/class-list-worker.js", parseClassList, upload);
}

/** Returns the candidates, unless the list has an error or a doubt. A set that is issued by mistake is spent for ever. */
export function requireCandidates({ candidates, problems }: Pick<ClassList, "candidates" | "problems">): Candidate[] {
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors[0]) throw new QuizmintError("invalid-file", partsOf(errors[0]), { problems: errors.slice(0, 20) });
  return candidates;
}
