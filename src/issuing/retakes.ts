// Serves an exam that gives the same paper for a retake. Only candidates without a valid paper get a new one.
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { QuizmintError } from "../errors.js";
import type { Exam } from "../exams/exams.js";
import { CANDIDATE_COLUMNS, sharesAnyField } from "../ledger/candidates.js";
import { loadQuestionnairesAt } from "../ledger/entry.js";
import { phrase, setOption } from "../messages.js";
import {
  fromCandidateFields,
  identityOf,
  isPlainName,
  quoteCandidates,
  type Candidate,
  type CandidateFields,
} from "../requests/candidate.js";
import { matchEarlierPapers } from "../requests/same-candidate.js";
import { quoteList } from "../wording.js";
import type { IssueReply } from "./request.js";

interface EarlierPaper extends CandidateFields {
  position: bigint;
}

interface RetakeRequest {
  bank: Bank;
  exam: Exam;
  candidates: Candidate[];
  matchByName: boolean | undefined;
}

const holderOf = (paper: EarlierPaper) => identityOf(fromCandidateFields(paper));

function doubtError(candidates: Candidate[], advice: Parameters<typeof phrase>[1]): QuizmintError {
  return new QuizmintError(
    "ambiguous-candidate",
    phrase`Nothing was issued, because it is not clear who already has a paper of this exam. Earlier papers have the same name or email as ${quoteCandidates(candidates)}, but no id says whether they are the same people.${advice}${setOption("matchByName", { value: "false", goal: "If they are other people, who need new papers" })}`,
    { candidates: candidates.slice(0, 100) },
  );
}

/** Finds each person's latest valid paper. It asks instead of guessing, because a namesake would get the other's mark. */
async function findOwnPapers(tx: Db, { bank, exam, matchByName }: RetakeRequest, people: Candidate[]) {
  const papers = await tx.$queryRaw<EarlierPaper[]>`
    SELECT position, ${CANDIDATE_COLUMNS} FROM questionnaires
    WHERE bank_id = ${bank.id} AND exam = ${exam.slug} AND voided_at IS NULL AND ${sharesAnyField(people)} ORDER BY position`;
  const matches = matchEarlierPapers(people, papers);
  const matchOf = (person: Candidate) => matches.get(identityOf(person))!;
  const doubtful = people.filter(
    (person) => matchByName !== false && matchOf(person).certain.length === 0 && matchOf(person).possible.length > 0,
  );

  const claims = new Map<string, number>();
  for (const person of doubtful)
    for (const holder of new Set(matchOf(person).possible.map(holderOf)))
      claims.set(holder, (claims.get(holder) ?? 0) + 1);
  const contested = doubtful.filter((person) => {
    const holders = matchOf(person).possible.map(holderOf);
    return holders.some((holder) => holder !== holders[0] || claims.get(holder)! > 1);
  });
  if (contested.length > 0)
    throw doubtError(
      contested,
      phrase` Several people have that name or email. List each with the id that their paper has. If a paper has no id, first issue to its owner alone, and confirm the match.`,
    );
  if (doubtful.length > 0 && matchByName === undefined)
    throw doubtError(doubtful, setOption("matchByName", { value: "true", goal: "If they are the same people" }));

  return people.flatMap((person) => {
    const { certain, possible } = matchOf(person);
    const paper = certain.at(-1) ?? (matchByName ? possible.at(-1) : undefined);
    return paper ? { person, paper } : [];
  });
}

/** Gives a paper the id and the email that it lacks, so that the match is certain from now on. */
async function completeCandidate(tx: Db, bank: Bank, { position, ...held }: EarlierPaper, { id, email }: Candidate) {
  const data = { candidateId: held.candidateId ?? id ?? null, candidateEmail: held.candidateEmail ?? email ?? null };
  if (data.candidateId === held.candidateId && data.candidateEmail === held.candidateEmail) return;
  // The name is in the condition, so that a paper that was erased meanwhile stays erased.
  await tx.questionnaire.updateMany({ where: { bankId: bank.id, position, candidate: held.candidate }, data });
}

export async function reuseEarlierPapers(
  tx: Db,
  request: RetakeRequest,
  issueTo: (candidates: Candidate[]) => Promise<IssueReply>,
): Promise<IssueReply> {
  const { bank, candidates } = request;
  const people = [...new Map(candidates.map((candidate) => [identityOf(candidate), candidate])).values()];
  const own = await findOwnPapers(tx, request, people);
  for (const { person, paper } of own) await completeCandidate(tx, bank, paper, person);
  const positions = own.map(({ paper }) => paper.position);
  const earlier = await loadQuestionnairesAt(tx, bank, positions);
  const paperByIdentity = new Map(own.map(({ person }, i) => [identityOf(person), earlier[i]!]));

  const withoutPaper = people.filter((person) => !paperByIdentity.has(identityOf(person)));
  const { data, notes = [] }: IssueReply = withoutPaper.length > 0 ? await issueTo(withoutPaper) : { data: [] };
  for (const [i, person] of withoutPaper.entries()) paperByIdentity.set(identityOf(person), data[i]!);

  const renamed = own.filter(({ person, paper }) => !isPlainName(person) && person.name !== paper.candidate);
  if (renamed.length > 0)
    notes.unshift(
      "These candidates got their earlier paper, which has another name on it. Check their ids and emails: " +
        `${quoteCandidates(renamed.map(({ person }) => person))}.`,
    );
  const papers = candidates.map((candidate) => paperByIdentity.get(identityOf(candidate))!);
  const codes = new Set<string>();
  const repeated = new Set(
    candidates.filter((_, i) => codes.has(papers[i]!.code) || !codes.add(papers[i]!.code)).map(({ name }) => name),
  );
  if (repeated.size > 0)
    notes.unshift(
      "A name that is listed twice gets only one paper. If these are different people, give each of them an id or " +
        `a different name: ${quoteList([...repeated])}.`,
    );
  return {
    data: papers,
    ...(earlier.length > 0 && { reused: [...new Set(earlier.map(({ code }) => code))] }),
    ...(notes.length > 0 && { notes }),
  };
}
