import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { renderMaths } from "../../formats/print/maths.js";
import { htmlToText, textToHtml } from "../../questions/html.js";
import { foldText } from "../../questions/matching/fold.js";
import type { Match } from "../../questions/matching/match.js";
import type { PassageWording } from "../../questions/matching/passages.js";
import type { Passage } from "../../questions/passage.js";
import { forEachInTimeSlices } from "../../time-slicing.js";

/** Reads every wording that the passages of these questions have had. A formula counts as typed and as printed. */
export async function loadPassageWordings(db: Db, bank: Bank, matches: readonly Match[]) {
  const ids = [...new Set(matches.flatMap(({ wording }) => wording.passage ?? []))];
  const rows = ids.length === 0 ? [] : await db.passage.findMany({ where: { bankId: bank.id, id: { in: ids } } });
  const [wordings, titles] = [[] as PassageWording[], [] as string[]];
  await forEachInTimeSlices(rows, ({ id, content }) => {
    const { text, format, title } = content as Passage;
    const html = format === "html" ? text : textToHtml(text);
    for (const folded of new Set([html, renderMaths(html)].map(htmlToText).map(foldText)))
      wordings.push({ id, text: folded });
    if (title !== undefined) titles.push(title);
  });
  return { wordings, titles };
}
