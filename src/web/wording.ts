import { partsOf, renderMessage, type Worded, type Wording } from "../messages.js";

const FIELD_NAMES: Partial<Record<string, string>> = {
  slug: "name",
  maxOverlap: "the overlap limit",
  totalDifficulty: "the band for difficulty",
  totalPoints: "the band for points",
  neverTogether: "the lists of questions that are never together",
  alwaysTogether: "the lists of questions that are always together",
  retakes: "the rule for retakes",
  balance: "the even use of questions",
};

const PAGE_WORDING: Wording = {
  field: (name) => FIELD_NAMES[name] ?? name,
  time: (iso) => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`,
  // For the other options, the page shows a control beside the message.
  instruction: ({ option }) => (option === "replace" ? "tick the box for replacing" : undefined),
};

/** The message of an error or a problem, in the words that the pages use. */
export const wordForPage = (worded: Worded) => renderMessage(partsOf(worded), PAGE_WORDING);
