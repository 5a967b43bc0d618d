// Decides which questions of one bank are the same as questions of another bank.
import type { Db } from "../db/client.js";
import { outline, similarity } from "../questions/similarity.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import type { Bank } from "./banks.js";
import { inSlotsSql, readQuestions } from "./revisions.js";

const MIN_SIMILARITY = 0.6;
const MAX_COMPARISONS = 250_000;

/**
 * Maps each slot of `source` to the slots of `target` that have the same question. There are several only if two
 * wordings of one question are separate questions in `target`.
 */
export type SlotMatches = Map<number, number[]>;

export async function matchQuestions(db: Db, source: Bank, target: Bank): Promise<SlotMatches> {
  const [{ json }] = await db.$queryRaw<[{ json: string | null }]>`
    SELECT json_agg(json_build_array(source, target) ORDER BY source, target)::text AS json FROM (
      SELECT DISTINCT min(slot) FILTER (WHERE bank_id = ${source.id}) AS source,
        min(slot) FILTER (WHERE bank_id = ${target.id}) AS target
      FROM fingerprints WHERE bank_id IN (${source.id}, ${target.id}) GROUP BY fingerprint HAVING count(*) = 2) pairs`;
  const matches: SlotMatches = new Map();
  for (const [from, to] of JSON.parse(json ?? "[]") as [number, number][])
    if (!matches.get(from)?.push(to)) matches.set(from, [to]);
  if (2 * matches.size >= Math.min(source.slotCount, target.slotCount))
    await matchEditedQuestions(db, source, target, matches);
  return matches;
}

/**
 * Adds the questions that were edited in one of two copies of a file. With a typing mistake corrected, a set is still
 * the same set, as it would be if the file had kept its name.
 */
async function matchEditedQuestions(db: Db, source: Bank, target: Bank, matches: SlotMatches): Promise<void> {
  const matchedTargets = new Set([...matches.values()].flat());
  const listUnmatched = ({ slotCount }: Bank, matched: Pick<Set<number>, "has">) =>
    [...new Array<number>(slotCount).keys()].filter((slot) => !matched.has(slot));
  const [sourceSlots, targetSlots] = [listUnmatched(source, matches), listUnmatched(target, matchedTargets)];
  if (sourceSlots.length === 0 || targetSlots.length === 0) return;

  async function readOutlines(bank: Bank, slots: number[]) {
    const outlines: { id: string; slot: number; text: ReturnType<typeof outline> }[] = [];
    await forEachInTimeSlices(await readQuestions(db, bank, inSlotsSql(slots)), ({ id, slot, content }) =>
      // A passage that was corrected in one copy of a file has another id there.
      outlines.push({ id, slot, text: outline({ ...content, passage: undefined }) }),
    );
    return outlines;
  }
  const [sources, targets] = [await readOutlines(source, sourceSlots), await readOutlines(target, targetSlots)];
  const targetById = new Map(targets.map((question) => [question.id, question]));
  const comparesAll = sources.length * targets.length <= MAX_COMPARISONS;
  const pairs: { from: number; to: number; score: number }[] = [];
  await forEachInTimeSlices(sources, ({ id, slot, text }) => {
    for (const other of comparesAll ? targets : [targetById.get(id) ?? []].flat()) {
      const score = similarity(text, other.text);
      if (score >= MIN_SIMILARITY) pairs.push({ from: slot, to: other.slot, score });
    }
  });
  for (const { from, to } of pairs.sort((a, b) => b.score - a.score)) {
    if (matches.has(from) || matchedTargets.has(to)) continue;
    matches.set(from, [to]);
    matchedTargets.add(to);
  }
}
