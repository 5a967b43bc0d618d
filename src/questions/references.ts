// Finds the words with which a question points to something outside itself.
import type { Question } from "./question.js";
import { toPlainTextQuestion } from "./texts.js";

const wholeWords = (patterns: string[]) => new RegExp(`(?<![a-zà-ÿ])(?:${patterns.join("|")})(?![a-zà-ÿ])`, "i");

const TEXT = "(?:passage|text|extract|excerpt|paragraph|poem|story|article|dialogue|scenario|case study|reading)";
const FIGURE = "(?:table|figure|graph|chart|diagram|map|picture|image|data|information)";

const PASSAGE_REFERENCE = wholeWords([
  `the (?:${TEXT}|${FIGURE}) (?:shown |given )?above(?! (?:the|a|an|it|which) )`,
  `the (?:above|preceding|previous) (?:${TEXT}|${FIGURE})`,
  "(?:according to|based on|in|of|from|does|did) (?:the|this) (?:passage|extract|excerpt)(?! (?:of|from|through|below))",
  "(?:según|en) el (?:texto|pasaje) anterior|según el (?:texto|pasaje)",
  "(?:d'après|d’après|selon) le (?:texte|passage)|le (?:texte|passage) ci-dessus",
  "(?:obigen|obenstehenden) Text|laut (?:dem )?Text",
  "(?:segundo|de acordo com) o texto|texto acima",
  "secondo il (?:testo|brano)|(?:testo|brano) precedente",
  "根据(?:上文|短文|上述材料)|根據(?:上文|短文)",
]);

const QUESTION_REFERENCE = wholeWords([
  "(?:previous|preceding|the last|the above) (?:question|problem|exercise)|question above|answer to question \\d{1,3}",
  "(?:pregunta|questão|pergunta) anterior|question précédente|domanda precedente",
  "(?:vorherigen|vorigen|vorangegangenen) (?:Frage|Aufgabe)",
  "上一?[题題]|السؤال السابق",
]);

/** A longer question probably has the text that it speaks of in itself. */
const MAX_BARE_LENGTH = 350;

/** The words with which a text speaks of a passage, such as "the passage above". */
export const findPassageReference = (text: string) => PASSAGE_REFERENCE.exec(text)?.[0];

/** Describes what a question needs that a paper may not have. */
export function listReferenceWarnings(question: Question): string[] {
  const text = question.format === "plain" ? question.text : toPlainTextQuestion({ ...question, choices: [] }).text;
  const toQuestion = QUESTION_REFERENCE.exec(text)?.[0];
  const toPassage = question.passage === undefined ? findPassageReference(text) : undefined;
  const hasOwnMaterial = () =>
    question.images.length > 0 ||
    text.length > MAX_BARE_LENGTH ||
    /<(?:table|blockquote|pre)\b/.test(question.text) ||
    text.slice(0, text.indexOf(toPassage!)).includes("\n");
  return [
    toPassage &&
      !hasOwnMaterial() &&
      `the question says "${toPassage}", but it has no passage, so a paper would show it alone. Give it a passage, or reword it.`,
    toQuestion &&
      `the question says "${toQuestion}", but a paper may lack that question, or have it elsewhere. Reword it, or keep the two always together in the exam.`,
  ].filter((warning) => typeof warning === "string");
}
