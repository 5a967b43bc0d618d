// The words that name the parts of a question. They are only a first clue: a word that is not here is recognised by
// its place and its repetition. Each is written as `normalizeText` returns it.
import { normalizeText, parseTrueFalse } from "../table/vocabulary.js";

const anyOf = (words: string) => `(?:${words.split(" ").map(normalizeText).join("|")})`;
const wholly = (pattern: string) => new RegExp(`^(?:${pattern})$`, "u");

const RIGHT = anyOf(
  "correct correcta correcto correcte correta correto corretta corect right richtig richtige bonne esatta giusta certa benar đúng doğru togri toʻgʻri poprawna prawidłowa správná správně helyes juist juiste правильный верный правильно верно правильна дұрыс туура тўғри 正确 正確 标准 参考 الصحيحة الصحيح صحیح σωστή σωστό सही",
);
const ANSWER = anyOf(
  "answer answers ans respuesta respuestas rta antwort réponse réponses risposta resposta gabarito antwoord svar odpowiedź odpověď răspuns válasz cevap yanıt javob cavab jawaban jawapan kunci kuncijawaban đápán ответ ответы відповідь отговор жауап жауабы жооп жавоб 答案 答 正解 解答 정답 الإجابة الجواب پاسخ תשובה απάντηση उत्तर উত্তর คำตอบ เฉลย key answerkey lösung clave",
);
const OPTION = anyOf("option options choice opción alternativa вариант");
const KEY_NAME = wholly(
  `(?:the|la|a)?(?:${RIGHT}?${ANSWER}${RIGHT}?|${RIGHT}${OPTION}?|${OPTION}${RIGHT})(?:s|is|are|es|est|ist|是|为|la)?`,
);

const FIELD_NAMES = Object.entries({
  feedback:
    "explanation explanations feedback generalfeedback rationale reason solution explicación retroalimentación justificación erklärung begründung explication spiegazione explicação justificativa comentário pembahasan penjelasan giảithích lờigiải hướngdẫngiải açıklama izoh пояснение объяснение пояснення 解析 答案解析 解释 解説 해설 الشرح",
  points: "points pts marks puntos punkte pontos punti баллы",
  topic: "topic top category",
  difficulty: "difficulty dif diff",
  title: "title",
  type: "type",
  other: "ref obj msc nat sta loc reference references source hint level page score",
}).map(([field, words]) => [field as Field, wholly(anyOf(words))] as const);

export type Field = "key" | "feedback" | "points" | "topic" | "difficulty" | "title" | "type" | "other";

/** `name` is normalised. */
export const fieldNamed = (name: string): Field | undefined =>
  KEY_NAME.test(name) ? "key" : FIELD_NAMES.find(([, pattern]) => pattern.test(name))?.[0];

function wordTest(pattern: string): (text: string) => boolean {
  const regex = wholly(pattern);
  return (text) => text.length < 60 && regex.test(normalizeText(text));
}

export const isQuestionWord = wordTest(
  anyOf(
    "q que ques qn question pregunta frage domanda pergunta questão vraag pytanie otázka soru savol sual soal câu câuhỏi вопрос питання запитання сұрақ савол 问题 题目 問題 問 문제 سؤال السؤال س प्रश्न",
  ),
);

export const isSectionWord = wordTest(
  anyOf(
    "chapter section part unit lesson module topic week round subelement tema capítulo unidad parte sección kapitel teil thema chapitre partie capitolo bài chương phần bab bölüm mavzu раздел тема глава часть модуль розділ",
  ),
);

/** "Version A" or "Mã đề 101" names one of several papers. */
export const namesVersion = (text: string) =>
  /^(?:version|versión|versão|form|set|variant|paket|mã đề|đề|вариант) (?:\p{L}|\d{1,4}|[IV]{2,4}):?$/iu.test(text);

/** The title of a question's choices. */
export const namesChoices = (text: string) =>
  /^(?:(?:answer )?(?:options|choices)|opciones|opções|alternativas|opzioni|варианты(?: ответов)?) ?:$/iu.test(text);

export const saysRight = wordTest(`${RIGHT}${ANSWER}?|${ANSWER}${RIGHT}?|true|wahr`);
export const saysWrong = wordTest(
  anyOf("incorrect wrong false falsch incorrecta incorreta errada faux неверно salah sai"),
);

const isTrueWord = wordTest(anyOf("正确 对 正確 對 đúng benar doğru верно правда prawda صح صحيح"));
const isFalseWord = wordTest(anyOf("错误 错 錯誤 錯 sai salah yanlış неверно ложь fałsz خطأ"));

export function parseTruth(text: string): boolean | undefined {
  if (/^[√✓✔]$/.test(text) || isTrueWord(text)) return true;
  return /^[×✗✘]$/.test(text) || isFalseWord(text) ? false : parseTrueFalse(text);
}

export const namesEssays = (heading: string) =>
  /essay|open.ended|long answer|tự luận|desarrollo|dissertativ|uraian|esai|简答|论述|问答/i.test(heading);
