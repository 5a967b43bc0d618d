// Operations on one questionnaire, which is found by its code.
import { z } from "zod";
import { parseCode } from "../assembly/code.js";
import { paperSectionSchema } from "../assembly/sections.js";
import { findBankById, type Bank } from "../banks/banks.js";
import { getImage } from "../banks/images.js";
import type { Db } from "../db/client.js";
import { queueGradesOfPapers } from "../db/outbox.js";
import { inTransaction } from "../db/transaction.js";
import { QuizmintError } from "../errors.js";
import { presentedPassageSchema, presentPassages } from "../questions/passage.js";
import { presentedQuestionSchema, presentQuestion } from "../questions/present.js";
import { translateTruth, wordsFor } from "../questions/words/languages.js";
import { requiredText } from "../validation.js";
import { quote } from "../wording.js";
import { questionnaireSchema, viewRows, type Questionnaire } from "./entry.js";
import { loadFrame } from "./paper-frame.js";
import { listPaperImages, loadPapers, type IssuedPaper } from "./papers.js";

export const presentedQuestionnaireSchema = questionnaireSchema
  .extend({
    language: z
      .string()
      .optional()
      .describe("The language of the exam, if it has one. True and false are given in it."),
    sections: z.array(paperSectionSchema).optional().describe("The paper's sections, if its exam shows them."),
    questions: z.array(presentedQuestionSchema),
    passages: z
      .array(presentedPassageSchema)
      .optional()
      .describe("The passages that the questions are about, if there are any. Show each once, above its questions."),
  })
  .meta({ id: "PresentedQuestionnaire" });

export type PresentedQuestionnaire = z.output<typeof presentedQuestionnaireSchema>;

export const voidingSchema = z.strictObject({
  reason: requiredText(2000).optional().describe("Why the questionnaire is being voided."),
});

function codeNotFound(code: string): QuizmintError {
  return new QuizmintError("not-found", `No questionnaire has the code ${code}.`);
}

/** Finds the bank that a code belongs to. The code contains that bank's id, or the id that it had before a recovery. */
export async function getBankOfCode(db: Db, typedCode: string): Promise<Bank> {
  const { code, bankId } = parseCode(typedCode);
  const [recovered] = await db.$queryRaw<{ id: number }[]>`
    SELECT bank_id AS id FROM code_prefixes p
    WHERE prefix = ${bankId} AND (SELECT true FROM questionnaires q WHERE q.bank_id = p.bank_id AND code = ${code})`;
  const bank = await findBankById(db, recovered?.id ?? bankId);
  if (!bank) throw codeNotFound(code);
  return bank;
}

export async function getLedgerRow(db: Db, bank: Bank, typedCode: string) {
  const { code } = parseCode(typedCode);
  const row = await db.questionnaire.findUnique({ where: { bankId_code: { bankId: bank.id, code } } });
  if (!row) throw codeNotFound(code);
  return row;
}

export async function getPaper(db: Db, bank: Bank, code: string): Promise<IssuedPaper> {
  return (await loadPapers(db, bank, [await getLedgerRow(db, bank, code)]))[0]!;
}

/** Returns a paper exactly as it was issued. With `withAnswers`, it includes the key as it was at that time. */
export async function presentQuestionnaire(
  db: Db,
  bank: Bank,
  code: string,
  withAnswers: boolean,
): Promise<PresentedQuestionnaire> {
  const paper = await getPaper(db, bank, code);
  const { view, items } = paper;
  const { sections, language } = await loadFrame(db, bank, paper);
  const passages = presentPassages(items);
  return {
    ...view,
    ...(language !== undefined && { language }),
    ...(sections.length > 0 && { sections }),
    questions: items.map(({ question, orders }) =>
      translateTruth(presentQuestion(question, orders, withAnswers), wordsFor(language)),
    ),
    ...(passages.length > 0 && { passages }),
  };
}

export async function getQuestionnaireImage(db: Db, bank: Bank, code: string, name: string) {
  const paper = await getPaper(db, bank, code);
  if (!listPaperImages(paper).some((image) => image.name === name)) {
    throw new QuizmintError("not-found", `This questionnaire has no image ${quote(name)}.`);
  }
  return getImage(db, bank, name, paper.view.bankVersion);
}

/** Marks a questionnaire as not to be used. Its set stays issued, and voiding it again keeps the first record. */
export async function voidQuestionnaire(
  db: Db,
  bank: Bank,
  code: string,
  { reason }: z.output<typeof voidingSchema>,
  actor: string,
): Promise<Questionnaire> {
  return inTransaction(db, async (tx) => {
    const { position } = await getLedgerRow(tx, bank, code);
    await tx.questionnaire.updateMany({
      where: { bankId: bank.id, position, voidedAt: null },
      data: { voidedAt: new Date(), voidedBy: actor, voidReason: reason },
    });
    await queueGradesOfPapers(tx, bank.id, [position]);
    return (await viewRows(tx, bank, [await getLedgerRow(tx, bank, code)]))[0]!;
  });
}
