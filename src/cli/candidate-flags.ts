import { Option } from "commander";
import { QuizmintError } from "../errors.js";
import type { Candidate } from "../requests/candidate.js";

export const candidateIdOption = () =>
  new Option("--candidate-id <id>", "the candidate's id, such as a student number");
export const candidateEmailOption = () => new Option("--candidate-email <email>", "the candidate's email");

/** Reads a repeatable --candidate. An id or an email needs exactly one name, so that it cannot go to the wrong person. */
export function readCandidateFlags(flags: {
  candidate?: string[];
  candidateId?: string;
  candidateEmail?: string;
}): (string | Candidate)[] | undefined {
  const { candidate: names, candidateId: id, candidateEmail: email } = flags;
  if ((id ?? email) === undefined) return names;
  if (names?.length === 1) return [{ id, name: names[0]!, email }];
  throw new QuizmintError(
    "invalid-request",
    "--candidate-id and --candidate-email need exactly one --candidate. For several candidates with ids, give a class list with --candidates.",
  );
}
