import { drawArrangement, withPassageGroups, type ArrangementOptions } from "../assembly/arrangement.js";
import { drawCode } from "../assembly/code.js";
import type { Blueprint } from "../assembly/blueprint.js";
import { indexSections, showsSections } from "../assembly/sections.js";
import type { DrawnSet } from "../assembly/draw.js";
import { getSpace, loadChoiceLists, type Snapshot } from "../banks/snapshot.js";
import type { Db } from "../db/client.js";
import { toArrayLiteral } from "../db/parameters.js";
import type { Random } from "../sequences/index.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import type { LedgerEntry } from "./entry.js";

/** A set with its code and its arrangement, ready to be appended to the ledger. */
export interface PreparedPaper extends Pick<LedgerEntry, "code" | "index" | "arrangement" | "slots"> {
  /** The slots as a PostgreSQL array literal. It is built in advance, while the database stores the previous papers. */
  slotsLiteral: string;
}

/** How the papers of an exam are arranged. */
export function arrangementOptionsOf(snapshot: Snapshot, blueprint: Blueprint): ArrangementOptions {
  const { shuffleQuestions, shuffleChoices } = blueprint;
  const sectionOf = showsSections(blueprint) ? indexSections(getSpace(snapshot, blueprint).pools) : undefined;
  return { shuffleQuestions, shuffleChoices, sectionOf, passageOf: snapshot.passageOf };
}

export async function preparePapers(
  db: Db,
  snapshot: Snapshot,
  sets: readonly DrawnSet[],
  options: ArrangementOptions,
  random: Random,
): Promise<PreparedPaper[]> {
  const getChoiceLists = await loadChoiceLists(db, snapshot, sets);
  const papers: PreparedPaper[] = [];
  await forEachInTimeSlices(sets, ({ index, slots }) => {
    const { arrangement, presented } = drawArrangement(
      slots,
      getChoiceLists,
      withPassageGroups(slots, options),
      random,
    );
    papers.push({
      code: drawCode(snapshot.bank.id, random),
      index: String(index),
      arrangement: String(arrangement),
      slots: presented,
      slotsLiteral: toArrayLiteral(presented),
    });
  });
  return papers;
}
