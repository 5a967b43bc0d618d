import type { Db } from "../../db/client.js";
import { getExam } from "../../exams/exams.js";
import { LAY_OUT_FOR, toColumnTitle, type LmsLayout } from "../../formats/gradebook/lms-layouts.js";
import { writeRows, type WrittenFile } from "../../formats/rows/write.js";
import { buildFileName, type PaperSelection } from "../../ledger/select-papers.js";
import { readMarkedPapers } from "../gradebook.js";
import { findCandidateMarks, type PaperTotal } from "./candidate-marks.js";
import type { LmsOptions } from "./options.js";

/** The heading of each exam's column. Exams that have the same title are told apart by their slugs. */
async function loadTitles(db: Db, { bank, papers }: PaperSelection, layout: LmsLayout) {
  const titles = new Map<string | null, string>();
  for (const exam of new Set(papers.map(({ exam }) => exam)))
    titles.set(exam, toColumnTitle(layout, exam === null ? bank.title : (await getExam(db, bank, exam)).title));
  return (exam: string | null) => {
    const title = titles.get(exam)!;
    const isShared = [...titles.values()].filter((other) => other === title).length > 1;
    return isShared && exam !== null ? `${title} - ${exam}` : title;
  };
}

/** The papers are read a page at a time, and only their totals are kept, so a refusal comes before the first byte. */
export async function writeForLms(
  db: Db,
  selection: PaperSelection,
  layout: LmsLayout,
  options: LmsOptions,
): Promise<WrittenFile> {
  const totals: PaperTotal[] = [];
  for await (const { paper, result } of readMarkedPapers(db, selection)) {
    const { code, exam, voided, candidate, candidateId, candidateEmail } = paper.view;
    const total = result && { score: result.score, maxScore: result.maxScore, pending: result.pending };
    totals.push({ code, exam, voided, candidate, candidateId, candidateEmail, total });
  }
  const titleOf = await loadTitles(db, selection, layout);
  const { marks, warnings } = findCandidateMarks(totals, titleOf, { ...options, layout });
  const table = LAY_OUT_FOR[layout](marks);
  const file = writeRows(buildFileName(selection, `gradebook-${layout}`), "csv", table.rows, table.style);
  return { ...file, warnings: [...warnings, ...table.warnings] };
}
