// The tables that the gradebooks of four LMSs import.
import { QuizmintError } from "../../errors.js";
import { quoteList } from "../../wording.js";
import type { CsvStyle } from "../csv/write.js";

export const LMS_LAYOUTS = ["canvas", "moodle", "brightspace", "blackboard"] as const;
export type LmsLayout = (typeof LMS_LAYOUTS)[number];

export const LMS_NAMES: Record<LmsLayout, string> = {
  canvas: "Canvas",
  moodle: "Moodle",
  brightspace: "Brightspace",
  blackboard: "Blackboard",
};

export const ID_TYPES = ["student-number", "username"] as const;

export interface LmsMarks {
  columns: { title: string; outOf: number }[];
  /** `marks` has one entry for each column. It is "" where the candidate has no mark. */
  rows: { name: string; id: string; email: string; marks: (number | "")[] }[];
  /** What the ids are, if they are not the ids that the LMS matches by default. */
  idType?: (typeof ID_TYPES)[number];
}

export interface LmsTable {
  rows: (string | number)[][];
  style?: CsvStyle;
  warnings: string[];
}

/** Canvas skips a column, or takes a row for its row of points, if the heading or the name contains one of these. */
const CANVAS_PHRASES = /(?:Current|Final|Override) (?:Score|Points|Grade)|Points Possible/g;
const CANVAS_HEADINGS =
  /^(?:Student|LastName|FirstName|(?:SIS User |SIS Login |Integration )?ID|Section|Root Account)$/;
const hideFromCanvas = (text: string) => text.replace(CANVAS_PHRASES, (words) => words.toLowerCase());

/** Changes an exam's title where the LMS would read a part of it as an instruction. */
export function toColumnTitle(layout: LmsLayout, title: string): string {
  // Canvas takes "Midterm (2026)" for the assignment whose id is 2026, and Blackboard does the same with "|2026".
  if (layout === "canvas")
    return hideFromCanvas(title)
      .replace(/\((\d+)\)$/, "$1")
      .replace(CANVAS_HEADINGS, "$& exam");
  if (layout === "blackboard") return title.replaceAll("|", "-");
  return layout === "brightspace" ? title.replace(/[<>]/g, "-") : title;
}

function layOutForCanvas({ columns, rows, idType }: LmsMarks): LmsTable {
  // Canvas reads its ID column as a number, so it would give the mark of "007" or "7b" to its user number 7.
  const otherIds = idType ? [] : rows.map(({ id }) => id).filter((id) => !/^[1-9]\d*$/.test(id));
  const idColumn = idType === "username" ? 2 : idType || otherIds.length > 0 ? 1 : 0;
  const nameCounts = new Map<string, number>();
  for (const { name } of rows) nameCounts.set(name, (nameCounts.get(name) ?? 0) + 1);
  return {
    rows: [
      ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", ...columns.map(({ title }) => title)],
      ["Points Possible", "", "", "", "", ...columns.map(({ outOf }) => outOf)],
      ...rows.map(({ name, id, marks }) => [
        // If Canvas does not know an id, it takes the first student with that name. For namesakes, it must ask instead.
        hideFromCanvas(nameCounts.get(name) === 1 ? name : `${name} (${id})`),
        ...[0, 1, 2, 3].map((column) => (column === idColumn ? id : "")),
        ...marks,
      ]),
    ],
    warnings:
      otherIds.length > 0
        ? [`Ids such as ${quoteList(otherIds, 2)} are not Canvas's own, so all ids are in the column "SIS User ID".`]
        : [],
  };
}

function layOutForMoodle({ columns, rows, idType }: LmsMarks): LmsTable {
  const idHeading = idType === "username" ? "Username" : "ID number";
  const matched = rows.every(({ id }) => id !== "") ? idHeading : "Email address";
  const maximums = columns.map(({ title, outOf }) => `${quoteList([title])} is out of ${outOf}`).join(", and ");
  return {
    rows: [
      [idHeading, "Email address", "Full name", ...columns.map(({ title }) => title)],
      ...rows.map(({ name, id, email, marks }) => [id, email, name, ...marks]),
    ],
    warnings: [
      ...(matched === idHeading ? [] : [`Some candidates have no id, so in Moodle you must map from "${matched}".`]),
      ...(columns.every(({ outOf }) => outOf === 100)
        ? []
        : [`${maximums}. Give Moodle's grade item that maximum before you import, because a new item is out of 100.`]),
    ],
  };
}

function layOutForBrightspace({ columns, rows, idType }: LmsMarks): LmsTable {
  const headings = columns.map(({ title, outOf }) => `${title} Points Grade <Numeric MaxPoints:${outOf}>`);
  return {
    rows: [
      [idType === "username" ? "Username" : "OrgDefinedId", ...headings, "End-of-Line Indicator"],
      ...rows.map(({ id, marks }) => [`#${id}`, ...marks, "#"]),
    ],
    style: { hasByteOrderMark: false },
    warnings: [],
  };
}

function layOutForBlackboard({ columns, rows, idType }: LmsMarks): LmsTable {
  if (idType === "student-number")
    throw new QuizmintError("invalid-request", "Blackboard finds a student only by username, not by student number.");
  const newColumns = columns.filter(({ title }) => !/\|\d+$/.test(title));
  return {
    rows: [["Username", ...columns.map(({ title }) => title)], ...rows.map(({ id, marks }) => [id, ...marks])],
    style: { quotesEveryCell: true },
    warnings: newColumns.map(
      ({ title, outOf }) =>
        `Blackboard adds ${quoteList([title])} as a new column. After the upload, edit it to be a score out of ${outOf}.`,
    ),
  };
}

export const LAY_OUT_FOR: Record<LmsLayout, (marks: LmsMarks) => LmsTable> = {
  canvas: layOutForCanvas,
  moodle: layOutForMoodle,
  brightspace: layOutForBrightspace,
  blackboard: layOutForBlackboard,
};
