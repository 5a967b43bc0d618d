// The words that tables use, in English, Spanish, German, French, Italian and Portuguese. All are written folded.
import type { Difficulty, QuestionType } from "../../questions/question.js";

/** Lower case, without accents, spaces or punctuation: "Réponse correcte" is "reponsecorrecte". */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/ß/g, "ss")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function lookUp<Meaning>(entries: [meaning: Meaning, words: string][]): (text: string) => Meaning | undefined {
  const meanings = new Map(
    entries.flatMap(([meaning, words]) => words.split(" ").map((word) => [word, meaning] as const)),
  );
  return (text) => (text.length > 60 ? undefined : meanings.get(fold(text)));
}

export const truthOf = lookUp<boolean>([
  [true, "true t verdadero verdadeiro cierto v wahr richtig w vrai vero"],
  [false, "false f falso falsch faux"],
]);

export const flagOf = lookUp<boolean>([
  [true, "true 1 yes y x si sim ja oui verdadero verdadeiro wahr vrai vero"],
  [false, "false 0 no n nao nein non falso falsch faux"],
]);

export const levelOf = lookUp<Difficulty>([
  ["easy", "easy e low simple basic beginner facil facile baja bajo baixa leicht einfach bassa"],
  ["medium", "medium m moderate normal average intermediate medio media intermedio intermedia mittel moyen moyenne"],
  ["hard", "hard h high difficult advanced dificil difficile alta alto schwer schwierig"],
]);

/** "choice" leaves it to the key whether one answer is right or several. */
export const typeOf = lookUp<QuestionType | "choice">([
  [
    "single",
    "single singlechoice singleanswer singleselect radio sc unica opcionunica einfachauswahl choixunique qcu sceltasingola escolhaunica",
  ],
  [
    "multiple",
    "multiple multi multipleanswer multipleanswers multipleresponse multiselect multipleselect checkbox checkboxes ma mr ms respuestamultiple mehrfachauswahl",
  ],
  [
    "choice",
    "choice multiplechoice multichoice mc mcq test opcionmultiple seleccionmultiple qcm choixmultiple sceltamultipla multiplaescolha escolhamultipla",
  ],
  [
    "true-false",
    "truefalse trueorfalse tf boolean bool vf verdaderofalso verdadeirofalso wahrfalsch richtigfalsch vraifaux verofalso",
  ],
  ["short-answer", "shortanswer short sa text respuestacorta kurzantwort reponsecourte rispostabreve respostacurta"],
  ["numerical", "numerical numeric number num numerica numerisch numerique"],
  ["matching", "matching match emparejamiento zuordnung appariement corrispondenza correspondencia"],
  ["essay", "essay ess open openended longanswer ensayo desarrollo freitext composition componimento dissertacao"],
  [
    "fill-in-blanks",
    "fillinblanks fillintheblanks fillintheblank fillinblank blanks fib cloze huecos luckentext texteatrous lacunas",
  ],
]);

const QUESTION = "(?:question|pregunta|frage|domanda|pergunta|questao|quesito)";
const ANSWER = "(?:answers?|ans|respuestas?|antwort(?:en)?|reponses?|rispost[ae]|respostas?)";
const OPTION =
  "(?:options?|opt|choices?|alternatives?|opcion(?:es)?|alternativas?|optionen|auswahl|antwortmoglichkeit(?:en)?|choix|propositions?|opzion[ei]|scelt[ae]|opcao|opcoes)";
const RIGHT = "(?:correct[aeo]?s?|right|richtige?|korrekte?|bonnes?|corrett[ae]|esatta|giusta|corret[ao]s?|certa)";
const WRONG =
  "(?:incorrect[aeo]?s?|wrong|false|falsche?|mauvaises?|fausses?|falsas?|errat[ae]|sbagliat[ae]|incorret[ao]s?|erradas?|distractor(?:e?s)?|distraktor(?:en)?|distracteurs?|distrattor[ei]|distrator(?:es)?)";
const EITHER = `(?:${ANSWER}|${OPTION})`;
const FORM = "(?:letter|letra|buchstabe|lettre|lettera|index|idx|number|no|num|key|id|text|s)";
const COUNTER = "(?:[a-z]|\\d{1,2})";

/** The first pattern that fits the whole of a folded heading gives its role. */
const HEADINGS = {
  id: `id|qid|uid|idnumber|identifier|code|codigo|codice|kennung|identifiant|${QUESTION}(?:id|code)|id(?:de)?${QUESTION}|itemid`,
  question: `${QUESTION}s?|fragen|domande|${QUESTION}(?:text|stem)|text[eo]?(?:de|dela|della|da)${QUESTION}|fragetext|fragestellung|aufgabe|stem|prompt|enunciado|enonce|intitule`,
  type: `type|tipo|typ|kind|qtype|${QUESTION}n?(?:type|typ)|(?:tipo|type)(?:de|di)?${QUESTION}`,
  choices:
    "options|choices|alternatives|opciones|alternativas|optionen|antwortmoglichkeiten|antwortoptionen|propositions|choix|opzioni|scelte|opcoes|answeroptions|answerchoices|possibleanswers",
  answers: "answers|respuestas|antworten|reponses|risposte|respostas",
  accepted: "accepted|acceptedanswers|acceptableanswers",
  answer: `${ANSWER}|${ANSWER}(?:letter|index|idx|number|key)|(?:is)?${RIGHT}${EITHER}?${FORM}?|(?:${EITHER}|letra|lettre|lettera)${RIGHT}|key|solution|solucion|losung|soluzione|solucao|clave|chave|chiave|gabarito|corrige`,
  wrong: `(?:${WRONG}${EITHER}?|${EITHER}${WRONG})${COUNTER}?`,
  choice: `[a-z]|(?:${EITHER}|answeroption|answerchoice|antwortoption)${COUNTER}?|[aor]\\d|[1-9]`,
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
  tolerance: "tolerance|tolerancia|toleranz|tolleranza",
  shuffle: "shuffle|shufflechoices|shuffleanswers",
  fixed: "fixed|fixedchoices",
  retired: "retired",
  extras: "quizmint",
} as const;

export type Role = keyof typeof HEADINGS | "skip";
export const ROLES = [...Object.keys(HEADINGS), "skip"] as Role[];

const PATTERNS = Object.entries(HEADINGS).map(
  ([role, pattern]) => [role as Role, new RegExp(`^(?:${pattern})$`)] as const,
);

export function roleOfHeading(heading: string): Role | undefined {
  if (heading.length > 200) return undefined;
  // Templates explain a column after its name: "Question - max 120 characters", "Correct answer (A-D)".
  const names = [heading, heading.replace(/\s[-–]\s.*|\(.*\)|\n[^]*/g, "")].map(fold);
  for (const name of names) for (const [role, pattern] of PATTERNS) if (pattern.test(name)) return role;
  return undefined;
}

/** Headings that are the question only where no column says so more plainly. */
export const isWeakQuestionHeading = (heading: string) =>
  /^(?:q|text|texto|texte|testo|item|title|front)$/.test(fold(heading));
