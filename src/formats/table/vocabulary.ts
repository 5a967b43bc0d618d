// The words that tables use, in English, Spanish, German, French, Italian and Portuguese. Each word is written as
// `normalizeText` returns it.
import type { Difficulty, QuestionType } from "../../questions/question.js";

/**
 * Converts to lower case, and removes accents, spaces and punctuation: "Réponse correcte" becomes "reponsecorrecte".
 */
export function normalizeText(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/ß/g, "ss")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function createWordLookup<Meaning>(
  entries: [meaning: Meaning, words: string][],
): (text: string) => Meaning | undefined {
  const meanings = new Map(
    entries.flatMap(([meaning, words]) => words.split(" ").map((word) => [word, meaning] as const)),
  );
  return (text) => (text.length > 60 ? undefined : meanings.get(normalizeText(text)));
}

export const parseTrueFalse = createWordLookup<boolean>([
  [true, "true t verdadero verdadeiro cierto v wahr richtig w vrai vero waar prawda benar верно 正确 正確 对"],
  [false, "false f falso falsch faux onwaar fałsz salah неверно 错误 錯誤 错"],
]);

export const parseYesNo = createWordLookup<boolean>([
  [true, "true 1 yes y x si sim ja oui verdadero verdadeiro wahr vrai vero"],
  [false, "false 0 no n nao nein non falso falsch faux"],
]);

export const parseDifficultyLevel = createWordLookup<Difficulty>([
  ["easy", "easy e low simple basic beginner facil facile baja bajo baixa leicht einfach bassa"],
  ["medium", "medium m moderate normal average intermediate medio media intermedio intermedia mittel moyen moyenne"],
  ["hard", "hard h high difficult advanced dificil difficile alta alto schwer schwierig"],
]);

/** The result "choice" means single or multiple. The number of right choices in the key decides which. */
export const parseQuestionType = createWordLookup<QuestionType | "choice">([
  [
    "single",
    "单选题 单选 單選題 單選 single singlechoice singleanswer singleselect radio sc unica opcionunica einfachauswahl choixunique qcu sceltasingola escolhaunica",
  ],
  [
    "multiple",
    "多选题 多选 多選題 複選題 multiple multi multipleanswer multipleanswers multipleresponse multiselect multipleselect checkbox checkboxes ma mr ms respuestamultiple mehrfachauswahl",
  ],
  [
    "choice",
    "选择题 選擇題 pg pilihanganda choice multiplechoice multichoice mc mcq test opcionmultiple seleccionmultiple qcm choixmultiple sceltamultipla multiplaescolha escolhamultipla",
  ],
  [
    "true-false",
    "判断题 判断 是非題 truefalse trueorfalse tf boolean bool vf verdaderofalso verdadeirofalso wahrfalsch richtigfalsch vraifaux verofalso",
  ],
  ["short-answer", "shortanswer short sa text respuestacorta kurzantwort reponsecourte rispostabreve respostacurta"],
  ["numerical", "numerical numeric number num numerica numerisch numerique"],
  ["matching", "matching match emparejamiento zuordnung appariement corrispondenza correspondencia"],
  [
    "essay",
    "简答题 问答题 论述题 essay ess open openended longanswer ensayo desarrollo freitext composition componimento dissertacao",
  ],
  [
    "fill-in-blanks",
    "填空题 填空 填充題 fillinblanks fillintheblanks fillintheblank fillinblank blanks fib cloze huecos luckentext texteatrous lacunas",
  ],
]);

const QUESTION = "(?:question|pregunta|frage|domanda|pergunta|questao|quesito)";
const ANSWER = "(?:answers?|ans|respuestas?|antwort(?:en)?|reponses?|rispost[ae]|respostas?)";
const OPTION =
  "(?:options?|opt|choices?|alternatives?|opcion(?:es)?|alternativas?|optionen|auswahl|antwortmoglichkeit(?:en)?|choix|propositions?|opzion[ei]|scelt[ae]|opcao|opcoes)";
const RIGHT = "(?:correct[aeo]?s?|right|richtige?|korrekte?|bonnes?|corrett[ae]|esatta|giusta|corret[ao]s?|certa)";
const WRONG =
  "(?:incorrect[aeo]?s?|wrong|false|falsche?|mauvaises?|fausses?|falsas?|errat[ae]|sbagliat[ae]|incorret[ao]s?|erradas?|distractor(?:e?s)?|distraktor(?:en)?|distracteurs?|distrattor[ei]|distrator(?:es)?)";
const ANSWER_OR_OPTION = `(?:${ANSWER}|${OPTION})`;
const KEY_SUFFIX = "(?:letter|letra|buchstabe|lettre|lettera|index|idx|number|no|num|key|id|text|s)";
const LETTER_OR_NUMBER = "(?:[a-z]|\\d{1,2})";

/** A column gets the role of the first pattern that matches its whole normalised heading. */
const HEADING_PATTERNS = {
  id: `id|qid|uid|idnumber|identifier|code|codigo|codice|kennung|identifiant|${QUESTION}(?:id|code)|id(?:de)?${QUESTION}|itemid`,
  question: `${QUESTION}s?|fragen|domande|${QUESTION}(?:text|stem)|text[eo]?(?:de|dela|della|da)${QUESTION}|fragetext|fragestellung|aufgabe|stem|prompt|enunciado|enonce|intitule`,
  type: `type|tipo|typ|kind|qtype|${QUESTION}n?(?:type|typ)|(?:tipo|type)(?:de|di)?${QUESTION}`,
  choices:
    "options|choices|alternatives|opciones|alternativas|optionen|antwortmoglichkeiten|antwortoptionen|propositions|choix|opzioni|scelte|opcoes|answeroptions|answerchoices|possibleanswers",
  answers: "answers|respuestas|antworten|reponses|risposte|respostas",
  accepted: "accepted|acceptedanswers|acceptableanswers",
  answer: `${ANSWER}|${ANSWER}(?:letter|index|idx|number|key)|(?:is)?${RIGHT}${ANSWER_OR_OPTION}?${KEY_SUFFIX}?|(?:${ANSWER_OR_OPTION}|letra|lettre|lettera)${RIGHT}|key|solution|solucion|losung|soluzione|solucao|clave|chave|chiave|gabarito|corrige`,
  wrong: `(?:${WRONG}${ANSWER_OR_OPTION}?|${ANSWER_OR_OPTION}${WRONG})${LETTER_OR_NUMBER}?`,
  choice: `[a-z]|(?:${ANSWER_OR_OPTION}|answeroption|answerchoice|antwortoption)${LETTER_OR_NUMBER}?|[aor]\\d|[1-9]`,
  topic:
    "topic|category|subject|section|chapter|unit|theme|module|domain|tema|categoria|materia|asignatura|bloque|unidad|seccion|capitulo|thema|kategorie|kapitel|fach|categorie|sujet|chapitre|argomento|capitolo|topico|assunto",
  tags: "tags?|labels|keywords|etiquetas?|schlagworter|schlagworte|motscles|etiquettes|etichette|palavraschave",
  difficulty:
    "difficulty|difficultylevel|level|dificultad|nivel|schwierigkeit|schwierigkeitsgrad|niveau|difficulte|difficolta|livello|dificuldade",
  points:
    "points?|pts|marks?|defaultmark|score|weight|puntos|puntuacion|puntaje|valor|punkte|punktzahl|bareme|punti|punteggio|pontos|pontuacao",
  feedback:
    "feedback|generalfeedback|explanation|answerexplanation|rationale|explicacion|retroalimentacion|erklarung|erlauterung|explication|spiegazione|explicacao",
  image: "images?|img|figure|picture|imageurl|imagelink|imagen|imaxe|figura|bild|abbildung|immagine|imagem",
  passage: "passage|passagetext|readingpassage|stimulus|sharedtext|pasaje|lesetext|brano|textodeapoio",
  "passage-id": "passage(?:id|no|number|name)|stimulusid",
  tolerance: "tolerance|tolerancia|toleranz|tolleranza",
  penalty:
    "penalty|penalties|wrong(?:answer)?penalty|negative(?:marks?|marking|points?|score)?|negmarks?|minus(?:points|punkte)|penalizacion|penalizacao|penalite|penalita|punktabzug|abzug|malus|pointsnegatifs|puntosnegativos",
  scoring: "scoring|scoringrule|scoringmethod",
  shuffle: "shuffle|shufflechoices|shuffleanswers",
  fixed: "fixed|fixedchoices",
  retired: "retired",
  extras: "quizmint",
} as const;

/** The first "flag" column says with a yes or a no whether the first choice is right, and so on. */
export type Role = keyof typeof HEADING_PATTERNS | "flag" | "skip";
export const ROLES = [...Object.keys(HEADING_PATTERNS), "flag", "skip"] as Role[];

const HEADING_REGEXES = Object.entries(HEADING_PATTERNS).map(
  ([role, pattern]) => [role as Role, new RegExp(`^(?:${pattern})$`)] as const,
);

export function detectRole(heading: string): Role | undefined {
  if (heading.length > 200) return undefined;
  // Some templates add an explanation after the heading: "Question - max 120 characters", "Correct answer (A-D)".
  const names = [heading, heading.replace(/\s[-–]\s.*|\(.{0,200}\)|\n[^]*/g, "")].map(normalizeText);
  for (const name of names) for (const [role, pattern] of HEADING_REGEXES) if (pattern.test(name)) return role;
  return undefined;
}

/** Headings such as "text" or "title" mean the question only if no other column has a clearer heading for it. */
export const isFallbackQuestionHeading = (heading: string) =>
  /^(?:q|text|texto|texte|testo|item|title|front)$/.test(normalizeText(heading));
