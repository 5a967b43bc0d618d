// The versions of a question that are on papers, and the key that marks each of them.
import { z } from "zod";
import type { Bank } from "../banks/banks.js";
import { getQuestion } from "../banks/questions.js";
import { toContent } from "../banks/revisions.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import { presentedQuestionSchema, presentUnshuffled } from "../questions/present.js";
import type { Question } from "../questions/question.js";
import { applyKey } from "../scoring/apply-key.js";
import { isSameKey } from "../scoring/key.js";

/**
 * What a regrade did. "correction": a new key came with an edit. "current-key": the author applied the question's key
 * afterwards. "accepted": the author accepted a typed answer. "kept": the author kept the papers on an earlier key.
 */
export const REGRADE_KINDS = ["correction", "current-key", "accepted", "kept"] as const;
export type RegradeKind = (typeof REGRADE_KINDS)[number];

export interface QuestionVersion {
  id: string;
  slot: number;
  version: number;
  createdAt: string;
  /** The question as those papers have it. */
  issued: Question;
  /** The same, with the key that marks them now. */
  keyed: Question;
  /** The number of papers with this version that are not void. */
  papers: number;
  /** The version of the bank that the oldest of those papers has. */
  firstBankVersion: number;
  /** Oldest first. */
  regrades: { kind: RegradeKind; content: Question; at: string; by: string; reason: string }[];
}

/** Loads the versions that are on at least one paper, oldest first, by slot. */
export async function loadIssuedVersions(
  db: Db,
  bank: Bank,
  slots: readonly number[],
): Promise<Map<number, QuestionVersion[]>> {
  const bySlot = new Map(slots.map((slot) => [slot, [] as QuestionVersion[]]));
  const wanted = toArrayLiteral(slots);
  const uses = await db.$queryRaw<{ slot: number; bankVersion: number; papers: number }[]>`
    SELECT slot, bank_version AS "bankVersion", count(*) FILTER (WHERE voided_at IS NULL)::int AS papers
    FROM questionnaires, unnest(slots) AS slot WHERE bank_id = ${bank.id} AND slot = ANY(${wanted}::int[]) GROUP BY 1, 2`;
  if (uses.length === 0) return bySlot;
  const rows = await db.$queryRaw<{ json: string }[]>`
    SELECT json_build_object('slot', slot, 'version', from_version, 'createdAt', created_at, 'issued', content,
      'id', (SELECT id FROM questions q WHERE q.bank_id = r.bank_id AND q.slot = r.slot),
      'regrades', (
        SELECT coalesce(json_agg(json_build_object('kind', kind, 'content', g.content, 'at', g.created_at, 'by', created_by, 'reason', reason) ORDER BY number), '[]')
        FROM regrades g WHERE g.bank_id = r.bank_id AND g.slot = r.slot AND g.version = r.from_version))::text AS json
    FROM revisions r WHERE bank_id = ${bank.id} AND slot = ANY(${toArrayLiteral([...new Set(uses.map(({ slot }) => slot))])}::int[])
    ORDER BY slot, from_version`;
  const toIso = (timestamp: string) => new Date(`${timestamp}Z`).toISOString();
  for (const { json } of rows) {
    const row = JSON.parse(json) as Omit<QuestionVersion, "keyed" | "papers" | "firstBankVersion">;
    const regrades = row.regrades.map((regrade) => ({ ...regrade, at: toIso(regrade.at) }));
    const keyed = regrades.at(-1)?.content ?? row.issued;
    bySlot
      .get(row.slot)!
      .push({ ...row, createdAt: toIso(row.createdAt), regrades, keyed, papers: 0, firstBankVersion: Infinity });
  }
  const used = new Set<QuestionVersion>();
  for (const { slot, bankVersion, papers } of uses) {
    const version = bySlot.get(slot)!.findLast(({ version }) => version <= bankVersion)!;
    version.papers += papers;
    version.firstBankVersion = Math.min(version.firstBankVersion, bankVersion);
    used.add(version);
  }
  return new Map(Array.from(bySlot, ([slot, versions]) => [slot, versions.filter((version) => used.has(version))]));
}

const KEY_STATES = ["current-key", "earlier-key", "key-not-on-paper"] as const;

export function compareKey({ issued, keyed }: QuestionVersion, question: Question): (typeof KEY_STATES)[number] {
  const withNewKey = applyKey(issued, question);
  if (!withNewKey) return "key-not-on-paper";
  return isSameKey(withNewKey, keyed) ? "current-key" : "earlier-key";
}

export const questionVersionSchema = z
  .object({
    version: z.int().describe("The version of the bank in which the question got this content."),
    createdAt: z.iso.datetime(),
    papers: z.int().describe("The number of papers with this version that are not void."),
    state: z
      .enum(KEY_STATES)
      .describe(
        "With current-key, these papers are marked as the question is now. With earlier-key, a regrade would change their key. With key-not-on-paper, the question's key cannot apply to them, for example because they lack its right choice.",
      ),
    question: presentedQuestionSchema.describe(
      "The question as these papers have it, with the key that marks them now.",
    ),
    withCurrentKey: presentedQuestionSchema
      .optional()
      .describe("The same after a regrade. It is given if the state is earlier-key."),
    regrades: z.array(
      z.object({ kind: z.enum(REGRADE_KINDS), at: z.iso.datetime(), by: z.string(), reason: z.string() }),
    ),
  })
  .meta({ id: "QuestionVersion" });

export type QuestionVersionView = z.output<typeof questionVersionSchema>;

/** Lists the versions of a question that are on papers, oldest first. */
export async function listQuestionVersions(db: Db, bank: Bank, id: string): Promise<QuestionVersionView[]> {
  const current = await getQuestion(db, bank, id);
  const { slot } = current;
  const present = (content: Question) => presentUnshuffled({ id, slot, ...content });
  return (await loadIssuedVersions(db, bank, [slot])).get(slot)!.map((one) => {
    const state = compareKey(one, toContent(current));
    return {
      version: one.version,
      createdAt: one.createdAt,
      papers: one.papers,
      state,
      question: present(one.keyed),
      withCurrentKey: state === "earlier-key" ? present(applyKey(one.issued, toContent(current))!) : undefined,
      regrades: one.regrades.map(({ content, ...regrade }) => regrade),
    };
  });
}
