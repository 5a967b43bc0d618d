// Reads what a text between questions says about itself: whether it only instructs, and which questions it is for.
import type { Passage } from "../../questions/passage.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { toHtmlQuestion } from "./writing.js";

const QUESTIONS = "(?:questions?|items?|preguntas|fragen|aufgaben|questões|domande|qs?\\.?)";
const NUMBER_WORDS = "one two three four five six seven eight nine ten eleven twelve".split(" ");

const RANGE = new RegExp(
  `(?:\\b${QUESTIONS} ?(?:#|no\\. ?|nos\\. ?)?|第 ?)(\\d{1,3})((?:, ?\\d{1,3}){0,20}),? ?(?:[-–—~～至]|to|through|and|&|bis|und|[aàye]|et) ?(?:q|#|question )?(\\d{1,3})\\b`,
  "i",
);
const COUNT = new RegExp(
  `\\b(?:(?:next|following) (\\d{1,2}|${NUMBER_WORDS.join("|")}) questions|(\\d{1,2}|${NUMBER_WORDS.join("|")}) questions (?:that follow|below)|the next question)\\b`,
  "i",
);

/** The words of a sentence that only leads to a passage, such as "Read the text below and answer questions 3 to 5." */
const LEAD_WORDS = new Set(
  `a about after an and answer are article based below case chart carefully concern data diagram directions excerpt
  extract figure follow following follows for given graph in information instructions is it item items map next no nos
  of on passage picture please poem q qs question questions read reading refer refers relate scenario shown story study
  table text that the then these this through to use ${NUMBER_WORDS.join(" ")}
  al con el las lea lee responda responde siguiente texto y preguntas à aux et le lisez répondez suivant texte
  beantworten bis den die folgenden fragen lesen sie und aufgaben às e leia o para questões responder
  alle brano domande il leggi rispondi seguente`.split(/\s+/),
);

const INSTRUCTION =
  /^(?:please |now |then )?(?:answer|attempt|choose|select|circle|tick|mark|write|show (?:all|your)|do not|don't|you (?:have|may|must|will|should|can|are)|instructions?|directions?|good luck|welcome|thank|end of|section|part|each question|all questions|for each|read (?:each|all|every))\b|\b(?:calculators?|this (?:quiz|test|exam|section|part|paper)|(?:following|next|these) questions|time (?:limit|allowed)|(?:marks?|points?) each)\b|^(?:responda|conteste|elija|répondez|choisissez|beantworten|wählen|rispondi|scegli|escolha|buena suerte|bonne chance|viel erfolg)/i;

const MIN_PASSAGE_LENGTH = 20;
/** A line of this length is a heading if it has no sentence and no number. */
const MAX_HEADING_LENGTH = 60;

const splitSentences = (text: string) => text.split(/(?<=[.!?:。：]) |\n/).filter((part) => /\p{L}/u.test(part));

function isLead(sentence: string): boolean {
  const words = sentence.toLowerCase().match(/\p{L}+/gu) ?? [];
  return words.length > 0 && words.every((word) => LEAD_WORDS.has(word));
}

/** Whether the text has nothing that a question could be about. */
export function isOnlyInstruction(passage: Passage): boolean {
  if (passage.images.length > 0 || (passage.format === "html" && /<(?:table|pre|math)\b/.test(passage.text)))
    return false;
  const { text } = toPlainTextQuestion(passage);
  if (text.length <= MAX_HEADING_LENGTH && !/[.!?:;。！？؟।\d\n]/.test(text)) return true;
  const rest = splitSentences(text).filter((sentence) => !INSTRUCTION.test(sentence.trim()) && !isLead(sentence));
  return rest.join("").length < Math.max(MIN_PASSAGE_LENGTH, 0.25 * text.length) && !/\d ?[=<>]|[=<>] ?\d/.test(text);
}

export interface StatedReach {
  count: number;
  /** The number of the first question, if the text names the questions by their numbers. */
  first?: number;
  words: string;
}

/** Finds words such as "questions 3 to 5" or "the next three questions". */
export function findStatedReach(text: string): StatedReach | undefined {
  const [words, first, , last] = RANGE.exec(text) ?? [];
  if (words && Number(last) > Number(first))
    return { count: Number(last) - Number(first) + 1, first: Number(first), words };
  const counted = COUNT.exec(text);
  const number = (counted?.[1] ?? counted?.[2] ?? "one").toLowerCase();
  return counted ? { count: NUMBER_WORDS.indexOf(number) + 1 || Number(number), words: counted[0] } : undefined;
}

/** Removes a sentence that only says which questions the passage is for, because each paper says that itself. */
export function withoutLead(passage: Passage): Passage {
  const sentences = splitSentences(toPlainTextQuestion(passage).text);
  const lead = sentences.find(
    (sentence, position) =>
      (findStatedReach(sentence) ?? (position === 0 && /questions/i.test(sentence))) && isLead(sentence),
  );
  if (!lead) return passage;
  const text = passage.text
    .replace(lead.trim(), "")
    .replace(/<(em|strong|b|i|u)><\/\1>/g, "")
    .replace(/<p> ?<\/p>|^(?:<br>){1,2}/g, "")
    .trim();
  if (text !== "") return { ...passage, text };
  // A passage needs a text, so a figure that is left alone moves into it.
  return { ...passage, format: "html", text: toHtmlQuestion({ ...passage, text }, encodeURIComponent).text };
}
