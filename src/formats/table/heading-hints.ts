// Guesses what a heading means from the words in it, in many languages. A hint is only evidence: it is used where the
// headings of vocabulary.ts leave a table unclear, and it counts only if the cells agree with it.
import { positionOfLetter } from "./alphabets.js";
import { normalizeText, type Role } from "./vocabulary.js";

const WORDS = {
  question:
    "question questions ques quest qn stem prompt statement pregunta preguntas enunciado frage fragen domanda pergunta questão vraag vragen stelling fråga spørsmål spørgsmål kysymys küsimus pytanie pytania otázka vprašanje pitanje kérdés întrebare întrebarea klausimas jautājums soru sual savol soal soalan pertanyaan tanong swali pyetja câuhỏi вопрос вопроса вопросы задание питання запитання въпрос питање сұрақ ερώτηση سؤال السؤال سوال پرسش שאלה प्रश्न सवाल প্রশ্ন கேள்வி คำถาม โจทย์ 题目 題目 题干 題幹 问题 問題 問題文 试题 試題 質問 設問 문제 질문",
  answer:
    "answer answers ans response responses respuesta respuestas resp antwort antworten réponse réponses rep risposta risposte resposta respostas antwoord antwoorden svar vastaus vastus odpowiedź odpowiedzi odp odpověď odgovor válasz răspuns răspunsul atsakymas atbilde cevap yanıt cavab javob jawaban jawab jawapan sagot jibu đápán trảlời ответ ответа ответы відповідь відповіді отговор одговор жауап απάντηση جواب الجواب إجابة الإجابة پاسخ תשובה उत्तर উত্তর பதில் คำตอบ 答案 回答 解答 答え 답 답변",
  option:
    "option options opt op choice choices alternative alternatives alt variant variants opción opciones alternativa alternativas opção opções opzione opzioni choix proposition optie opties keuze alternativ vaihtoehto opcja opcje wariant možnost možnosti opció varianta variante variantas seçenek seçenekler şık şıklar pilihan pil opsi lựachọn phươngán вариант варианты варіант варіанти επιλογή خيار الخيار خيارات الخيارات گزینه אפשרות विकल्प ตัวเลือก 选项 選項 选择 選擇 项 项目 選択肢 보기 선택지",
  right:
    "correct corr right true good key chiave clave chave solution solutions correcta correcto correctas correta correto certa corretta esatta giusta richtig richtige richtiger korrekt korrekte lösung loesung correcte bonne juste juist juiste goed goede rätt riktig rigtigt oikea õige poprawna poprawne poprawny prawidłowa dobra správná správně správne pravilen točan tačan helyes megoldás corect corectă teisingas pareizā doğru düzgün to'g'ri benar betul kunci đúng правильный правильная правильные правильного верный верно правильна верен тачан дұрыс σωστή σωστό صحيح الصحيح صحيحة الصحيحة صحیح נכונה सही সঠিক ถูก เฉลย 正确 正確 正解 正答 标准 標準 参考 정답",
  wrong:
    "wrong incorrect false bad fake distractor distractors decoy incorrecta incorrectas incorreta errada erradas falsa errata sbagliata falsch falsche fausse mauvaise mauvaises fout foute fel feil forkert väärä błędna zła niepoprawna špatná nesprávná rossz helytelen greșit neteisingas yanlış noto'g'ri muqobil salah sai неправильный неправильные неверный неправильна грешен λάθος خاطئة الخاطئة خطأ שגויה गलत ผิด 错误 錯誤 干扰 不正解 誤答 오답",
  number: "id no nr num number numero nummer nomor stt sno номер 编号 編號 序号 序號 题号 題號 番号 번호 ข้อ",
  reference: "index idx indice indeks letter letra lettre huruf индекс буква",
  type: "type tipo typ tipe jenis loại тип 类型 類型 题型 題型 유형",
  topic:
    "topic category subject chapter tema thema categoria categorie kategori kategorie kategoria kategória onderwerp hoofdstuk dział temat téma konu materi mapel chủđề тема категория категорія раздел розділ الموضوع विषय หมวด 章节 章節 分类 分類 类别 類別 知识点 カテゴリ 分野 과목 단원",
  feedback:
    "feedback explanation explain explicación explicação erklärung erklaerung explication uitleg toelichting förklaring forklaring selitys wyjaśnienie vysvětlení magyarázat explicație açıklama pembahasan penjelasan giảithích объяснение пояснение пояснення شرح الشرح הסבר व्याख्या คำอธิบาย 解析 解释 解釋 詳解 解説 해설",
  image:
    "image img pic slide picture photo imagen imagem bild afbeelding obraz obrázek zdjęcie kép resim gambar hình картинка изображение صورة 图片 圖片 画像 이미지",
  unread:
    "time timer seconds duration hint clue author source date year count difficulty level points score nivel niveau poziom seviye zorluk tingkat skor poin bobot waktu уровень сложность балл баллы 难度 難度 難易度 分值 分数 分數 난이도 배점",
  filler:
    "is the of test quiz exam height width text txt texto texte tekst teks body content title list de di da della treść metni nộidung текст نص 内容 內容",
} as const;
type Meaning = keyof typeof WORDS;

/** These letters have no accent that `normalizeText` could remove, but they are often typed without their stroke. */
const fold = (text: string) => normalizeText(text).replace(/[ıłđø]/g, (letter) => "ildo"["ıłđø".indexOf(letter)]!);

const MEANINGS = new Map(
  Object.entries(WORDS).flatMap(([meaning, words]) => words.split(" ").map((word) => [fold(word), meaning as Meaning])),
);
const MAX_HEADING_LENGTH = 60;
/** A heading may have this many letters that belong to no known word: the letter of a choice, or a language. */
const MAX_OTHER_LETTERS = 2;

/** Splits "rightanswer1en" into known words, so that as few characters as possible are left over. */
function splitIntoWords(name: string): { meanings: Meaning[]; rest: string } {
  const best = [{ meanings: [] as Meaning[], rest: "" }];
  for (let end = 1; end <= name.length; end++) {
    let split = { meanings: best[end - 1]!.meanings, rest: best[end - 1]!.rest + name.charAt(end - 1) };
    for (let start = end - 1; start >= 0; start--) {
      const meaning = MEANINGS.get(name.slice(start, end));
      const { meanings, rest } = best[start]!;
      if (meaning && rest.length <= split.rest.length) split = { meanings: [...meanings, meaning], rest };
    }
    best.push(split);
  }
  return best.at(-1)!;
}

/** The hint "skip" means that the column is known to hold no question, choice or key. */
export function hintOfHeading(heading: string): Role | undefined {
  const name = heading.replace(/\s[-–]\s.*|[(（].{0,200}[)）]|\n[^]*/g, "");
  if (name.length > MAX_HEADING_LENGTH || /[?？؟]/.test(name)) return undefined;
  const { meanings, rest } = splitIntoWords(fold(name));
  if (rest.replace(/\d/g, "").length > MAX_OTHER_LETTERS) return undefined;
  const has = (meaning: Meaning) => meanings.includes(meaning);
  const detail = (["feedback", "image", "type", "topic"] as const).find(has);
  if (detail) return detail;
  if (has("unread")) return "skip";
  if (has("wrong")) return "wrong";
  if (has("right")) return "answer";
  if (has("answer") || has("option")) {
    if (/\d/.test(rest) || positionOfLetter(rest) !== undefined) return "choice";
    return has("answer") || has("reference") || has("number") ? "answer" : "choices";
  }
  if (has("number")) return "skip";
  return has("question") ? "question" : undefined;
}

/** Whether the heading says "right" and not only "answer". */
export const saysRight = (heading: string) =>
  splitIntoWords(fold(heading).slice(0, MAX_HEADING_LENGTH)).meanings.includes("right");

const QUESTION_WORDS = new Set([...WORDS.question.split(" "), "question text", "câu hỏi"]);

/** A quick test, for every cell of a large table. */
export const isQuestionWord = (cell: string) => cell.length <= 14 && QUESTION_WORDS.has(cell.trim().toLowerCase());

/**
 * Finds neighbouring headings that count up, such as "Válasz 1, Válasz 2, Válasz 3" or "А, Б, В". Returns their
 * positions, or an empty list.
 */
export function findNumberedHeadings(headings: readonly string[]): number[] {
  const names = headings.map((heading) => Array.from(heading.length > 40 ? "" : normalizeText(heading)));
  const countOf = (mark = "") => (/\d/.test(mark) ? Number(mark) : positionOfLetter(mark));
  const follows = (name: string[], previous: string[]) => {
    const changed = [...name.keys()].filter((place) => name[place] !== previous[place]);
    if (name.length !== previous.length || changed.length !== 1) return false;
    const [count, previousCount] = [name, previous].map((characters) => countOf(characters[changed[0]!]));
    return previousCount !== undefined && count === previousCount + 1;
  };
  let [longest, run]: [number[], number[]] = [[], []];
  names.forEach((name, position) => {
    run = position > 0 && follows(name, names[position - 1]!) ? [...run, position] : [position];
    if (run.length > Math.max(1, longest.length)) longest = run;
  });
  return longest;
}
