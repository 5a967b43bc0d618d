// Recognises the words that stand around the questions of a paper: labels, page numbers, fields and headings.
import { foldText } from "./fold.js";
import { PRINTED_LABELS } from "./printed-words.js";

const wordsOf = (list: string) => new Set(foldText(list).split(" "));

/** Words that speak of the paper itself. */
const PAPER_WORDS = wordsOf(`
  answer answers candidate choice choices class code continued course date end exam examination final hour hours
  instructions mark marks midterm minutes name no number page paper part point points pt pts question questionnaire
  questions quiz score section semester student term test time total version void
  apellidos examen fecha nombre página pregunta preguntas punto puntos respuesta exame nome pergunta pontos questão
  resposta nom prénom réponse antwort aufgabe datum frage klausur prüfung punkt punkte seite domanda punti risposta
  vraag naam pytanie strona soru sayfa вопрос имя ответ страница вариант سؤال السؤال صفحة الاسم שאלה עמוד प्रश्न 문제 페이지
  第 题 題 页 頁 共 分 问 問 問題 问题 姓名 氏名 答案 ページ ข้อ ข้อที่ หน้า ${PRINTED_LABELS.join(" ")}`);

/** Words that join the words above, as in "Page 2 of 3" and "End of the paper". */
const JOINING_WORDS = wordsOf("all and de del der di du for in of on sur the van von из من");

export const splitWords = (folded: string) => folded.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

/** Whether one typing error, or none, turns one word into the other. */
export function areAlike(a: string, b: string): boolean {
  if (Math.min(a.length, b.length) < 3 || Math.max(a.length, b.length) < 4) return a === b;
  if (Math.abs(a.length - b.length) > 1) return false;
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const isSwap = a[i] === b[i + 1] && a[i + 1] === b[i] && a.slice(i + 2) === b.slice(i + 2);
  return isSwap || a.slice(i + 1) === b.slice(i + 1) || a.slice(i) === b.slice(i + 1) || a.slice(i + 1) === b.slice(i);
}

/** A number, a letter, a Roman numeral, or a short id such as "t1a01". */
function isLabel(word: string): boolean {
  if (/\p{N}/u.test(word)) return word.replace(/\p{N}/gu, "").length <= 4;
  return /^(?:[^\p{sc=Han}]\p{M}*|x{0,3}(?:ix|iv|v?i{0,3})|[一二三四五六七八九十甲乙丙丁]{1,3})$/u.test(word);
}

export const isPaperWord = (word: string) => PAPER_WORDS.has(word.replace(/\p{N}/gu, ""));

/** Corrects a word that is one typing error away from a word about the paper. */
export const correctWord = (word: string) => [...PAPER_WORDS].find((other) => areAlike(word, other)) ?? word;

/** The words of a line that are not labels, codes, or the note that Quizmint prints for a missing image. */
export function wordsBesideLabels(folded: string): string[] {
  const withoutCodes = folded.replace(/\b\d\w{3}(?:-\w{1,4}){2,3}\b|missing image: \S+/g, " ");
  return splitWords(withoutCodes).filter((word) => !isLabel(word));
}

/** The words that are left when those about the paper itself are taken away. */
export function unexplainedWords(words: readonly string[]): string[] {
  const hasPaperWord = words.some(isPaperWord);
  return words.filter((word) => !isPaperWord(word) && !(hasPaperWord && JOINING_WORDS.has(word)));
}
