import type { Db } from "../db/client.js";
import { choiceLists, type ChoiceList } from "../questions/choice-order.js";
import { hashQuestion } from "../questions/hash.js";
import type { Question } from "../questions/question.js";
import { forEachInTimeSlices } from "../time-slicing.js";
import type { Bank } from "./banks.js";

const IDS_PER_READ = 2000;

export interface HashedRevision {
  slot: number;
  /** The first version of the bank that has this revision. */
  version: number;
  /** The hash with the key that marks the revision now, and then the hashes with its earlier keys. */
  hashes: string[];
  lists: ChoiceList[];
}

/** Loads every revision of the questions with these ids, oldest first. Ids that the bank lacks are left out. */
export async function loadRevisionHashes(
  db: Db,
  bank: Bank,
  ids: readonly string[],
): Promise<Map<string, HashedRevision[]>> {
  const revisions = new Map<string, HashedRevision[]>();
  for (let start = 0; start < ids.length; start += IDS_PER_READ) {
    const rows = await db.$queryRaw<{ id: string; slot: number; version: number; json: string }[]>`
      SELECT wanted AS id, q.slot, r.version, r.json
      FROM json_array_elements_text(${JSON.stringify(ids.slice(start, start + IDS_PER_READ))}::json) AS wanted,
        LATERAL (SELECT slot FROM questions WHERE bank_id = ${bank.id} AND id = wanted LIMIT 1) q,
        LATERAL (
          SELECT from_version AS version, to_json(ARRAY(
            SELECT g.content FROM regrades g WHERE g.bank_id = v.bank_id AND g.slot = v.slot AND g.version = v.from_version
            ORDER BY number DESC) || content)::text AS json
          FROM revisions v WHERE bank_id = ${bank.id} AND slot = q.slot OFFSET 0) r
      ORDER BY q.slot, r.version`;
    await forEachInTimeSlices(rows, ({ id, slot, version, json }) => {
      const contents = JSON.parse(json) as Question[];
      const revision = { slot, version, hashes: contents.map(hashQuestion), lists: choiceLists(contents.at(-1)!) };
      if (!revisions.get(id)?.push(revision)) revisions.set(id, [revision]);
    });
  }
  return revisions;
}

export const revisionAt = <Revision extends Pick<HashedRevision, "version">>(
  revisions: readonly Revision[],
  bankVersion: number,
) => revisions.findLast(({ version }) => version <= bankVersion);
