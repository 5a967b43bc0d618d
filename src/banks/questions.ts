import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Db } from "../db/client.js";
import { Prisma } from "../db/generated/client.js";
import { parseNumberCursor, readInWindows, toPage, type Page, type PageQuery } from "../db/page.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { checkQuestion } from "../questions/check.js";
import { applyEdit, questionFieldsSchema, type QuestionFields } from "../questions/edit.js";
import { fingerprint } from "../questions/fingerprint.js";
import { questionIdSchema, questionSchema, type BankQuestion, type Question } from "../questions/question.js";
import { regradeFieldSchema } from "../scoring/score-changes.js";
import { invalidFieldsError } from "../validation.js";
import { quote } from "../wording.js";
import { lockBank, type Bank } from "./banks.js";
import { findPassage } from "./passages.js";
import { makeId } from "./question-ids.js";
import { readQuestions, toBankQuestion, writeVersion, type QuestionChange, type StoredQuestion } from "./revisions.js";
import { questionFilterSql, type QuestionFilter } from "./search.js";

export const newQuestionSchema = questionFieldsSchema.extend({ id: questionIdSchema.optional() });

export const questionViewSchema = z
  .union(
    questionSchema.options.map((variant) =>
      (variant as z.ZodObject).extend({ id: z.string(), slot: z.int(), regrade: regradeFieldSchema }),
    ),
  )
  .meta({ id: "Question" });

export async function listQuestions(
  db: Db,
  bank: Bank,
  query: PageQuery & QuestionFilter,
): Promise<Page<BankQuestion>> {
  const { limit, cursor } = query;
  const first = parseNumberCursor(cursor) + 1;
  const stored = await readInWindows(limit + 1, bank.slotCount - first, (from, to, take) => {
    const end = to === undefined ? bank.slotCount : first + to;
    const where = Prisma.sql`q.slot > ${first + from - 1} AND q.slot < ${end} AND ${questionFilterSql(query)}`;
    return readQuestions(db, bank, where, take);
  });
  return toPage(stored.map(toBankQuestion), limit, ({ slot }) => slot);
}

async function getStoredQuestion(db: Db, bank: Bank, id: string): Promise<StoredQuestion> {
  const valid = questionIdSchema.safeParse(id);
  const [stored] = valid.success ? await readQuestions(db, bank, Prisma.sql`q.id = ${valid.data}`) : [];
  if (!stored) throw new QuizmintError("not-found", `The bank ${quote(bank.slug)} has no question ${quote(id)}.`);
  return stored;
}

export async function getQuestion(db: Db, bank: Bank, id: string): Promise<BankQuestion> {
  return toBankQuestion(await getStoredQuestion(db, bank, id));
}

export async function addQuestion(
  db: Db,
  bank: Bank,
  { id, ...fields }: QuestionFields & { id?: string },
): Promise<BankQuestion> {
  const content = applyAndValidateEdit(undefined, fields);
  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const slot = locked.slotCount;
    const clashes = await tx.question.findMany({
      // The range holds "q7", "q7-2" and so on, because "." follows "-" in ASCII.
      where: { bankId: bank.id, id: id ?? { gte: `q${slot + 1}`, lt: `q${slot + 1}.` } },
    });
    if (id !== undefined && clashes.length > 0) {
      throw new QuizmintError(
        "already-exists",
        `There is already a question ${quote(id)}. Edit that question, or choose a different id.`,
      );
    }
    const isTaken = (newId: string) => clashes.some((clash) => clash.id === newId);
    return storeQuestion(tx, locked, { id: id ?? makeId(slot, isTaken), slot, source: null, content });
  });
}

/**
 * Changes the given fields of a question, and returns it with its earlier content. The question keeps its slot, and
 * issued questionnaires keep the old wording and their marks.
 */
export async function storeRevision(
  db: Db,
  bank: Bank,
  id: string,
  edit: QuestionFields,
): Promise<{ question: BankQuestion; before: Question; after: Question }> {
  return inTransaction(db, async (tx) => {
    const locked = await lockBank(tx, bank);
    const stored = await getStoredQuestion(tx, locked, id);
    const revised = { ...stored, content: applyAndValidateEdit(stored.content, edit) };
    if (!isDeepStrictEqual(revised, stored)) await storeQuestion(tx, locked, revised);
    return { question: toBankQuestion(revised), before: stored.content, after: revised.content };
  });
}

function applyAndValidateEdit(question: Question | undefined, edit: QuestionFields): Question {
  const result = checkQuestion(applyEdit(question, edit));
  if ("errors" in result) throw invalidFieldsError(result.errors, "a question of this type");
  return result.value;
}

async function storeQuestion(tx: Db, bank: Bank, question: Omit<QuestionChange, "fingerprint">): Promise<BankQuestion> {
  const { passage } = question.content;
  if (passage !== undefined && !(await findPassage(tx, bank, passage))) {
    const message = `names ${quote(passage)}, but the bank has no such passage. Add the passage first`;
    throw invalidFieldsError([{ field: "passage", message }], "the question");
  }
  const change = { ...question, fingerprint: fingerprint(question.content) };
  const duplicate = await tx.fingerprint.findUnique({
    where: { bankId_fingerprint: { bankId: bank.id, fingerprint: change.fingerprint } },
    include: { question: true },
  });
  if (duplicate && duplicate.slot !== question.slot) {
    throw new QuizmintError(
      "duplicate-question",
      `This question is the same as ${quote(duplicate.question.id)}, or as an earlier wording of it. A second copy would ` +
        "allow the same set of questions to be issued twice. Edit that question instead.",
      { duplicateOf: duplicate.question.id },
    );
  }
  await writeVersion(tx, bank, [change]);
  return toBankQuestion(question);
}
