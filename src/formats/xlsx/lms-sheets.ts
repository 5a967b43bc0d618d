// Teachers write the upload files of Blackboard and Brightspace in a spreadsheet, and often keep only the workbook.
import { readBlackboardRows } from "../blackboard/read.js";
import { isBlackboardSheet } from "../blackboard/rows.js";
import { isBrightspaceSheet, readBrightspaceRows } from "../brightspace/csv.js";
import { tooManyQuestionsError } from "../conversion/question-limit.js";
import { warningAt, type ParsedFile, type SourceFile } from "../conversion/reading.js";
import type { Worksheet } from "./sheets.js";

const LAYOUTS = [
  { format: "brightspace", fits: isBrightspaceSheet, read: readBrightspaceRows },
  { format: "blackboard", fits: isBlackboardSheet, read: readBlackboardRows },
];

/** Returns undefined if no sheet has the layout of either program. */
export function readLmsSheets(
  sheets: readonly (Worksheet & { isCut: boolean })[],
  source: SourceFile,
): ParsedFile | undefined {
  const { file, options, problems } = source;
  const candidates = sheets.filter(({ name }) => name === (options.sheet ?? name));
  const layout = LAYOUTS.find(({ fits }) => candidates.some(({ rows }) => fits(rows)));
  if (!layout) return undefined;
  const entries = candidates.flatMap(({ name, rows, isCut }) => {
    if (!layout.fits(rows)) {
      problems.push(
        warningAt({ file, sheet: name }, "ignored", "this sheet was skipped, so no questions were read from it.", {
          option: "sheet",
        }),
      );
      return [];
    }
    if (isCut) throw tooManyQuestionsError(source);
    return layout.read(rows, source);
  });
  return { format: layout.format, entries };
}
