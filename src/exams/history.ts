// Reads from the ledger the earlier papers that an exam's rules depend on. Voided and registered questionnaires are
// included.
import { examsAvoidedFor } from "../assembly/exam-rules.js";
import { isInSpace, type RuleModel } from "../assembly/rules/model.js";
import { modelAfter } from "../assembly/rules/overlap-rule.js";
import type { History } from "../assembly/rules/search.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { QuizmintError } from "../errors.js";
import { sharesAnyField } from "../ledger/candidates.js";
import { LIMITS } from "../limits.js";
import type { Candidate, CandidateFields } from "../requests/candidate.js";
import { matchEarlierPapers } from "../requests/same-candidate.js";
import { formatNumber } from "../wording.js";

const ROWS_PER_STATEMENT = 2000;

export interface PastPaper extends CandidateFields {
  code: string;
  slots: number[];
  registered: boolean;
}

/** Reads papers, oldest first. Each page is fetched as one JSON value, which is many times faster to read than rows. */
async function* readPages(db: Db, bank: Bank, where: Prisma.Sql): AsyncGenerator<PastPaper[]> {
  for (let after = 0n, hasMore = true; hasMore;) {
    const [{ json, last }] = await db.$queryRaw<[{ json: string | null; last: bigint }]>`
      SELECT json_agg(json_build_object('code', code, 'candidate', candidate, 'candidateId', candidate_id,
        'candidateEmail', candidate_email, 'slots', slots, 'registered', registered) ORDER BY position)::text AS json, max(position) AS last
      FROM (SELECT * FROM questionnaires WHERE bank_id = ${bank.id} AND position > ${after} AND ${where} ORDER BY position LIMIT ${ROWS_PER_STATEMENT}) page`;
    const page = JSON.parse(json ?? "[]") as PastPaper[];
    yield page;
    [after, hasMore] = [last, page.length === ROWS_PER_STATEMENT];
  }
}

async function readPapers(db: Db, bank: Bank, where: Prisma.Sql): Promise<PastPaper[]> {
  const papers: PastPaper[] = [];
  let questions = 0;
  for await (const page of readPages(db, bank, where)) {
    papers.push(...page);
    questions += page.reduce((sum, { slots }) => sum + slots.length, 0);
    if (questions > LIMITS.questionsComparedByRules)
      throw new QuizmintError(
        "limit-exceeded",
        `This exam's rules compare new papers with earlier ones, which may have at most ${formatNumber(LIMITS.questionsComparedByRules)} ` +
          "questions in all. Create a new exam for further papers.",
      );
  }
  return papers;
}

export function loadExamPapers(db: Db, bank: Bank, exam: string): Promise<PastPaper[]> {
  return readPapers(db, bank, Prisma.sql`exam = ${exam}`);
}

/** Yields an exam's papers in pages, oldest first. If `latest` is given, it yields only that many of the newest papers. */
export async function* readExamPapers(db: Db, bank: Bank, exam: string, latest?: number): AsyncGenerator<PastPaper[]> {
  const before =
    latest === undefined
      ? null
      : await db.questionnaire.findFirst({
          where: { bankId: bank.id, exam },
          orderBy: { position: "desc" },
          skip: latest,
          select: { position: true },
        });
  yield* readPages(db, bank, Prisma.sql`exam = ${exam} AND position > ${before?.position ?? 0}`);
}

/** Returns the sets of the model's space that are already in the ledger, whichever exam used them. */
export async function loadUsedSets(db: Db, bank: Bank, model: RuleModel): Promise<number[][]> {
  const allowed = toArrayLiteral([...model.unitOfSlot.keys()]);
  const papers = await readPapers(
    db,
    bank,
    Prisma.sql`cardinality(slots) = ${model.space.size} AND slots <@ ${allowed}::int[]`,
  );
  return papers.map(({ slots }) => slots).filter((slots) => isInSpace(model, slots));
}

async function countUses(db: Db, bank: Bank, exam: string): Promise<Map<number, number>> {
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(json_build_array(slot, uses))::text AS json
    FROM (SELECT unnest(slots) AS slot, count(*) AS uses FROM questionnaires WHERE bank_id = ${bank.id} AND exam = ${exam} GROUP BY 1) counted`;
  return new Map(JSON.parse(json ?? "[]") as [number, number][]);
}

/** Who new papers are for. Null stands for a paper without a candidate. */
export interface Recipients {
  candidates: readonly (Candidate | null)[];
  matchByName?: boolean;
}

/**
 * The slots of each paper that these candidates had in these exams, by the `identityOf` the candidate. A paper that is
 * only possibly theirs counts, because avoiding a namesake's questions does less harm than repeating one's own.
 */
export async function loadPapersByCandidate(
  db: Db,
  bank: Bank,
  exams: readonly string[],
  { candidates, matchByName = true }: Recipients,
): Promise<Map<string, number[][]>> {
  const named = candidates.filter((candidate) => candidate !== null);
  const byCandidate = new Map<string, number[][]>();
  if (exams.length === 0 || named.length === 0) return byCandidate;
  const papers = await readPapers(db, bank, Prisma.sql`exam = ANY(${exams}::text[]) AND ${sharesAnyField(named)}`);
  for (const [identity, { certain, possible }] of matchEarlierPapers(named, papers)) {
    const seen = [...certain, ...(matchByName ? possible : [])].map(({ slots }) => slots);
    if (seen.length > 0) byCandidate.set(identity, seen);
  }
  return byCandidate;
}

/** Returns the model for the exam's next papers, and the history that their rules depend on. */
export async function loadHistory(
  db: Db,
  bank: Bank,
  exam: string,
  model: RuleModel,
  recipients: Recipients = { candidates: [] },
): Promise<{ model: RuleModel; history: History }> {
  const { rules } = model;
  const byCandidate = await loadPapersByCandidate(db, bank, rules.retakes === "fresh" ? [exam] : [], recipients);
  const seenElsewhere = await loadPapersByCandidate(db, bank, examsAvoidedFor("candidate", rules), recipients);
  const papers = rules.maxOverlap === undefined ? [] : await loadExamPapers(db, bank, exam);
  const uses = rules.balance ? await countUses(db, bank, exam) : new Map<number, number>();
  return {
    model: modelAfter(model, papers),
    history: { papers: papers.map(({ slots }) => slots), uses, byCandidate, seenElsewhere },
  };
}
