// Checks that no candidate gets a question that they had in one of the exams that this exam avoids.
import { examsAvoidedFor, type Rules } from "../assembly/exam-rules.js";
import { slotsToUnits, unmetRuleError, type RuleModel } from "../assembly/rules/model.js";
import type { History } from "../assembly/rules/search.js";
import type { Bank } from "../banks/banks.js";
import type { Db } from "../db/client.js";
import { loadSlotsOfExams } from "../exams/avoid-exams.js";
import { loadPapersByCandidate, type Recipients } from "../exams/history.js";
import { phrase } from "../messages.js";
import { identityOf, isPlainName, quoteCandidates } from "../requests/candidate.js";
import { formatNumber, plural, quote } from "../wording.js";

/** Throws if some section has too few questions that a candidate has not seen. */
export function requireUnseenQuestions(
  model: RuleModel,
  seenElsewhere: History["seenElsewhere"],
  candidates: Recipients["candidates"],
): void {
  for (const candidate of candidates) {
    const papers = candidate && seenElsewhere.get(identityOf(candidate));
    if (!papers) continue;
    const unseenCounts = model.space.pools.map(({ slots }) => slots.length);
    for (const unit of slotsToUnits(model, papers.flat()))
      unseenCounts[model.units[unit]!.pool]! -= model.units[unit]!.slots.length;
    const short = model.space.pools.findIndex(({ pick }, pool) => unseenCounts[pool]! < pick);
    if (short === -1) continue;
    const { section, pick, topic } = model.space.pools[short]!;
    const name = `Section ${section + 1}${topic === undefined ? "" : ` (topic ${quote(topic)})`}`;
    throw unmetRuleError(
      "avoidExams",
      phrase`${name} picks ${plural(pick, "question")}, but has only ${formatNumber(unseenCounts[short]!)} that ${isPlainName(candidate) ? quote(candidate.name) : quoteCandidates([candidate])} has not had in the avoided exams. Add questions, or change ${{ field: "avoidExams" }}.`,
    );
  }
}

/**
 * Whether a set has a question that its paper must avoid. The avoided exams can issue papers during a search, so this is
 * asked again under the bank's lock.
 */
export async function hasAvoidedQuestion(
  tx: Db,
  { bank, exam, ...recipients }: { bank: Bank; exam: Rules } & Recipients,
  sets: readonly number[][],
): Promise<boolean> {
  const forEveryone = examsAvoidedFor("everyone", exam);
  if (forEveryone.length > 0) {
    const usedSince = await loadSlotsOfExams(tx, bank, forEveryone, bank.issuedCount);
    return sets.some((slots) => slots.some((slot) => usedSince.has(slot)));
  }
  const seen = await loadPapersByCandidate(tx, bank, examsAvoidedFor("candidate", exam), recipients);
  return recipients.candidates.some((candidate, paper) => {
    const seenSlots = new Set(candidate === null ? [] : seen.get(identityOf(candidate))?.flat());
    return sets[paper]!.some((slot) => seenSlots.has(slot));
  });
}
