import { partsOf, renderMessage, type Worded, type Wording } from "../messages.js";

const FIELD_NAMES: Partial<Record<string, string>> = {
  largePrint: "the list for large print",
  slug: "name",
  maxOverlap: "the overlap limit",
  totalDifficulty: "the range of total difficulty",
  totalPoints: "the range of total points",
  neverTogether: "the lists of questions that are never together",
  alwaysTogether: "the lists of questions that are always together",
  retakes: "the rule for retakes",
  avoidExams: "the exams to avoid",
  balance: "the even use of questions",
};

/** Other options need no instruction, because the page shows their control beside the message. */
const INSTRUCTIONS: Partial<Record<string, string>> = {
  replace: "tick the box that replaces earlier responses",
  attempt: 'choose "The paper that counts"',
  outOf: 'fill in "Out of"',
  negative: 'choose a rule under "Marks below 0"',
  skipIncomplete: 'tick "Leave out incomplete marks"',
  allCorrect: 'choose the file again, and tick "These are real responses"',
};

const PAGE_WORDING: Wording = {
  field: (name) => FIELD_NAMES[name] ?? name,
  time: (iso) => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`,
  instruction: ({ option }) => INSTRUCTIONS[option],
};

/** Renders the message of an error or a problem, with the pages' words instead of the API's field names. */
export const wordForPage = (worded: Worded) => renderMessage(partsOf(worded), PAGE_WORDING);
