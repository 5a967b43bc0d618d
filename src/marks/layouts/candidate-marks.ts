// Turns the totals of papers into one mark for each candidate and exam. Where that needs a decision, it asks for one.
import { QuizmintError } from "../../errors.js";
import { LMS_NAMES, type LmsLayout, type LmsMarks } from "../../formats/gradebook/lms-layouts.js";
import { phrase, setOption, type Message } from "../../messages.js";
import { foldEmail, labelCandidate, type CandidateFields } from "../../requests/candidate.js";
import { plural, quoteList } from "../../wording.js";
import { roundScore, type Result } from "../result.js";
import type { LmsOptions } from "./options.js";

export interface PaperTotal extends CandidateFields {
  code: string;
  exam: string | null;
  voided: boolean;
  /** Undefined for a paper without a response. */
  total: Pick<Result, "score" | "maxScore" | "pending"> | undefined;
}

type Answered = PaperTotal & { total: NonNullable<PaperTotal["total"]> };
type Request = LmsOptions & { layout: LmsLayout };

/** Moodle refuses a whole file that has a higher mark, unless its administrator has changed that. */
const MOODLE_MAX_MARK = 100;

function groupBy<Key, Item>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

const listNames = (papers: readonly PaperTotal[]) =>
  quoteList([...new Set(papers.map((paper) => labelCandidate(paper) ?? paper.code))]);

/** Collects what the user must decide, so that one refusal asks all of it, and what they only need to know. */
class Findings {
  readonly questions: { option: keyof LmsOptions; message: Message }[] = [];
  readonly warnings: string[] = [];

  constructor(readonly request: Request) {}

  ask(problem: string, option: keyof LmsOptions, remedy: { goal: string; value?: string }): void {
    this.questions.push({ option, message: phrase`${problem}${setOption(option, remedy)}` });
  }

  leaveOut(papers: readonly PaperTotal[], reason: string): void {
    if (papers.length === 0) return;
    const problem = `${reason}: ${listNames(papers)}.`;
    if (this.request.skipIncomplete) this.warnings.push(`${problem} They are left out.`);
    else this.ask(problem, "skipIncomplete", { goal: "To leave them out" });
  }

  refuseIfUnclear(): void {
    if (this.questions.length === 0) return;
    const message = this.questions.flatMap(({ message }, position) => phrase`${position > 0 ? " " : ""}${message}`);
    const options = [...new Set(this.questions.map(({ option }) => option))];
    throw new QuizmintError("invalid-request", message, { options });
  }
}

/** Returns what the LMS finds a paper's candidate by. Moodle can use the email instead, but only for the whole file. */
function chooseKey(papers: readonly Answered[], layout: LmsLayout): (paper: PaperTotal) => string | null {
  const byId = ({ candidateId }: PaperTotal) => candidateId;
  const byEmail = ({ candidateEmail }: PaperTotal) => candidateEmail && foldEmail(candidateEmail);
  if (layout !== "moodle" || papers.filter(byEmail).length <= papers.filter(byId).length) return byId;
  const isOnePerson = (same: Answered[]) =>
    new Set(same.map(same.every(byId) ? byId : ({ candidate }) => candidate)).size === 1 &&
    new Set(same.filter(byId).map(byId)).size <= 1;
  return [...groupBy(papers.filter(byEmail), byEmail).values()].every(isOnePerson) ? byEmail : byId;
}

/** The papers that can decide a candidate's mark. They are in the order of issue. */
function keepDeciding(attempts: Answered[], { attempt }: Request): Answered[] {
  return attempt === "first" ? attempts.slice(0, 1) : attempt === "latest" ? attempts.slice(-1) : attempts;
}

const shareOf = ({ total }: Answered) => total.score / total.maxScore;

/** Picks the paper that counts for each candidate in each exam. */
function pickPapers(papers: Answered[], keyOf: (paper: PaperTotal) => unknown, findings: Findings): Answered[] {
  const { request } = findings;
  const byCandidate = [...groupBy(papers, (paper) => JSON.stringify([paper.exam, keyOf(paper)])).values()];
  const retaken = byCandidate.filter(({ length }) => length > 1).flat();
  if (retaken.length > 0 && !request.attempt)
    findings.ask(`Some candidates have answered more than one paper of an exam: ${listNames(retaken)}.`, "attempt", {
      goal: "To say which paper counts",
      value: "best, latest or first",
    });
  const deciding = byCandidate.map((attempts) => keepDeciding(attempts, request));
  const hasEssays = ({ total }: Answered) => total.pending > 0;
  const hasNoPoints = ({ total }: Answered) => total.maxScore === 0;
  findings.leaveOut(deciding.flat().filter(hasEssays), "Some candidates have essays that are not marked yet");
  findings.leaveOut(deciding.flat().filter(hasNoPoints), "Some papers have no question that counts");
  return deciding
    .filter((attempts) => !attempts.some((paper) => hasEssays(paper) || hasNoPoints(paper)))
    .map((attempts) => attempts.reduce((best, paper) => (shareOf(paper) > shareOf(best) ? paper : best)));
}

/** Checks that the marks of one column can stand together, and returns what they are out of. */
function findMaximum(title: string, papers: readonly Answered[], findings: Findings): number {
  const { outOf, layout } = findings.request;
  if (outOf !== undefined) return outOf;
  const maximums = papers.map(({ total }) => total.maxScore).sort((a, b) => a - b);
  const [lowest, highest] = [maximums[0]!, maximums.at(-1)!];
  const remedy = { goal: "To scale the marks", value: "a maximum, such as 100" };
  if (lowest !== highest)
    findings.ask(`The papers of ${quoteList([title])} are worth from ${lowest} to ${highest} points.`, "outOf", remedy);
  else if (layout === "moodle" && papers.some(({ total }) => total.score > MOODLE_MAX_MARK))
    findings.ask(`${quoteList([title])} has marks above ${MOODLE_MAX_MARK}, which Moodle refuses.`, "outOf", remedy);
  return highest;
}

function checkNegativeMarks(papers: readonly Answered[], findings: Findings): void {
  const { negative, layout } = findings.request;
  const below = papers.filter(({ total }) => total.score < 0);
  if (below.length > 0 && !negative && layout !== "canvas")
    findings.ask(`Some marks are below 0, which ${LMS_NAMES[layout]} may not store: ${listNames(below)}.`, "negative", {
      goal: "To write them as 0 or as they are",
      value: "zero or keep",
    });
}

/** `papers` are in the order of issue. A candidate with no mark gets no row, as an empty cell can erase a mark. */
export function findCandidateMarks(
  papers: readonly PaperTotal[],
  titleOf: (exam: string | null) => string,
  request: Request,
): { marks: LmsMarks; warnings: string[] } {
  const findings = new Findings(request);
  const { warnings } = findings;
  const valid = papers.filter(({ voided }) => !voided);
  const answered = valid.filter((paper): paper is Answered => paper.total !== undefined);
  const keyOf = chooseKey(answered, request.layout);
  const unidentified = answered.filter((paper) => !keyOf(paper));
  findings.leaveOut(unidentified, `${LMS_NAMES[request.layout]} cannot find the candidates who have no id`);
  const counted = pickPapers(answered.filter(keyOf), keyOf, findings);
  const byExam = groupBy(counted, ({ exam }) => exam);
  const columns = Array.from(byExam, ([exam, ofExam]) => {
    const title = request.column ?? titleOf(exam);
    return { exam, title, outOf: findMaximum(title, ofExam, findings) };
  });
  checkNegativeMarks(counted, findings);
  findings.refuseIfUnclear();
  if (counted.length === 0)
    throw new QuizmintError("not-found", ["None of these papers has a mark for an LMS.", ...warnings].join(" "));
  if (request.column !== undefined && columns.length > 1)
    throw new QuizmintError(
      "invalid-request",
      "One heading cannot name the columns of several exams. Select one exam.",
    );

  function markOf(paper: Answered | undefined, outOf: number): number | "" {
    if (!paper) return "";
    const mark = roundScore(shareOf(paper) * outOf);
    return request.negative === "zero" ? Math.max(0, mark) : mark;
  }
  const people = [...groupBy(counted, keyOf).values()];
  const rows = people.map((own) => ({
    name: own.at(-1)!.candidate ?? "",
    id: own.find(({ candidateId }) => candidateId)?.candidateId ?? "",
    email: own.findLast(({ candidateEmail }) => candidateEmail)?.candidateEmail ?? "",
    marks: columns.map(({ exam, outOf }) =>
      markOf(
        own.find((paper) => paper.exam === exam),
        outOf,
      ),
    ),
  }));

  const renamed = [...groupBy(answered.filter(keyOf), keyOf).values()].filter((own) =>
    own.some(({ candidate }) => candidate !== own[0]!.candidate),
  );
  if (renamed.length > 0)
    warnings.push(
      `Papers with the same id count as one candidate's, but their names differ: ${listNames(renamed.flat())}.`,
    );
  const unanswered = valid.filter(({ total }) => !total);
  if (unanswered.length > 0)
    warnings.push(
      `The file leaves out ${plural(unanswered.length, "paper")} with no response: ${listNames(unanswered)}.`,
    );
  if (valid.length < papers.length)
    warnings.push(`The file leaves out ${plural(papers.length - valid.length, "void paper")}.`);
  if (rows.some(({ marks }) => marks.includes("")))
    warnings.push(
      "Some cells are empty, and an empty cell can erase a mark that the LMS already has. To avoid that, export one exam at a time.",
    );
  return { marks: { columns, rows, idType: request.idType }, warnings };
}
