// Finds the questions of an exported paper in the bank, as the paper showed them.
import { drawArrangement } from "../../assembly/arrangement.js";
import { moveArrangement } from "../../assembly/move-arrangement.js";
import { indexOfSet, setAtIndex } from "../../assembly/set-index.js";
import type { Bank } from "../../banks/banks.js";
import { revisionAt, type HashedRevision } from "../../banks/revision-hashes.js";
import { LIMITS } from "../../limits.js";
import { WORDING_LETTERS } from "../../questions/hash.js";
import { secureRandom } from "../../sequences/index.js";
import type { LedgerEntry } from "../entry.js";
import type { LedgerFileRow } from "./read-file.js";

export type MismatchKind = "missing" | "wording" | "key" | "never-together" | "moved";

export interface Mismatch {
  kind: MismatchKind;
  ids: string[];
}

export interface RebuiltPaper extends Pick<LedgerEntry, "slots" | "index" | "arrangement" | "bankVersion"> {
  /** False if the file does not tell in which order the paper showed its choices. */
  isExact: boolean;
}

export interface RebuildContext {
  bank: Bank;
  revisionsById: ReadonlyMap<string, HashedRevision[]>;
  /** If true, a question with the same wording matches even if its key differs. */
  useBankKeys: boolean;
}

const hasWording = ({ hashes }: HashedRevision, hash: string) =>
  hashes.some((own) => own.startsWith(hash.slice(0, WORDING_LETTERS)));

export function rebuildPaper(row: LedgerFileRow, context: RebuildContext): RebuiltPaper | Mismatch[] {
  const { questionIds, questionHashes } = row;
  const { revisionsById } = context;
  if (questionHashes) return rebuildExactly(row, questionHashes, context);
  const missing = questionIds.filter((id) => !revisionsById.has(id));
  return missing.length > 0 ? [{ kind: "missing", ids: missing }] : rebuildSetOnly(row, context);
}

function rebuildExactly(
  row: LedgerFileRow,
  hashes: readonly string[],
  { bank, revisionsById, useBankKeys }: RebuildContext,
): RebuiltPaper | Mismatch[] {
  const { questionIds } = row;
  const histories = questionIds.map((id) => revisionsById.get(id) ?? []);
  const fits = (revision: HashedRevision | undefined, i: number) =>
    revision !== undefined && (useBankKeys ? hasWording(revision, hashes[i]!) : revision.hashes.includes(hashes[i]!));
  const listUnfitAt = (version: number) => questionIds.filter((_, i) => !fits(revisionAt(histories[i]!, version), i));

  // Version numbers are used again after a restore, so the row's own version is only the first guess.
  const guess = Math.min(row.bankVersion ?? Infinity, bank.version);
  const listVersions = () => [...new Set(histories.flat().map(({ version }) => version))].sort((a, b) => b - a);
  const bankVersion =
    listUnfitAt(guess).length === 0 ? guess : listVersions().find((version) => listUnfitAt(version).length === 0);
  if (bankVersion === undefined) {
    const mismatches = histories.flatMap((history, i): Mismatch[] => {
      if (history.some((revision) => fits(revision, i))) return [];
      const kind =
        history.length === 0 ? "missing" : history.some((one) => hasWording(one, hashes[i]!)) ? "key" : "wording";
      return [{ kind, ids: [questionIds[i]!] }];
    });
    return mismatches.length > 0 ? mismatches : [{ kind: "never-together", ids: listUnfitAt(bank.version) }];
  }
  const shown = histories.map((history) => revisionAt(history, bankVersion)!);
  const arrangement = moveArrangement(BigInt(row.arrangement!), shown);
  if (arrangement === undefined) return [{ kind: "wording", ids: questionIds }];
  const slots = shown.map(({ slot }) => slot);
  return { slots, index: String(indexOfSet(slots)), arrangement: String(arrangement), bankVersion, isExact: true };
}

/** Without hashes, the index is the only evidence that the ids still name the same questions. */
function rebuildSetOnly(
  { questionIds, index }: LedgerFileRow,
  { bank, revisionsById }: RebuildContext,
): RebuiltPaper | Mismatch[] {
  const shown = questionIds.map((id) => revisionsById.get(id)!.at(-1)!);
  const slots = shown.map(({ slot }) => slot);
  if (indexOfSet(slots) !== BigInt(index))
    return [{ kind: "moved", ids: listMoved(questionIds, slots, BigInt(index)) }];
  const listsBySlot = new Map(shown.map(({ slot, lists }) => [slot, lists]));
  const inOrder = { shuffleQuestions: false, shuffleChoices: false };
  const { arrangement } = drawArrangement(slots, (slot) => listsBySlot.get(slot)!, inOrder, secureRandom);
  return {
    slots,
    index: String(BigInt(index)),
    arrangement: String(arrangement),
    bankVersion: bank.version,
    isExact: false,
  };
}

function listMoved(ids: string[], slots: readonly number[], index: bigint): string[] {
  try {
    const exported = setAtIndex(index, LIMITS.questionsPerBank);
    const moved = ids.filter((_, i) => !exported.includes(slots[i]!));
    return moved.length > 0 ? moved : ids;
  } catch {
    return ids;
  }
}
