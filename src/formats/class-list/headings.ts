// What a heading of a class list says about its column.
import { normalizeText } from "../table/vocabulary.js";
import { LANGUAGES, type Language } from "./languages.js";

const LANGUAGE_KINDS = ["student", "name", "given", "family", "id", "username", "group"] as const;

/** `number` heads either a running number or an id. `other` heads a column that never identifies the student. */
export type HeadingKind = (typeof LANGUAGE_KINDS)[number] | "email" | "number" | "role" | "status" | "other";

export interface Heading {
  kind: HeadingKind;
  language?: Language;
}

export const toWordSet = (words: string) => new Set(words.split(" ").map(normalizeText).filter(Boolean));
export const splitWords = (text: string) =>
  text
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .map(normalizeText)
    .filter(Boolean);

const SHARED_HEADINGS: [HeadingKind, string][] = [
  ["number", "no nr num number sno sn slno srno nro numero nummer lp stt 序号 番号 出席番号 번호 пп номер رقم الرقم"],
  ["role", "role roles rol rolle ruolo papel"],
  ["status", "status enrollmentstatus enrolmentstatus estado statut"],
  ["other", "gender sex sexo sexe geschlecht age score mark marks notes remarks signature middlename 性别"],
];

const HEADINGS = new Map<string, Heading>();
for (const [kind, words] of SHARED_HEADINGS) for (const word of toWordSet(words)) HEADINGS.set(word, { kind });
for (const language of LANGUAGES)
  for (const kind of LANGUAGE_KINDS)
    for (const word of toWordSet(language[kind] ?? "")) if (!HEADINGS.has(word)) HEADINGS.set(word, { kind, language });

const LINKING_WORDS = toWordSet("s a of the and de del do da du des der di l d y e et und i và и ve");
const OTHER_PEOPLE_OR_FACTS =
  /parent|guardian|father|mother|teacher|tutor|advisor|emergency|eltern|padre|madre|responsa|phone|mobile|telefon|telefo|celular|birth|^dob$|nacimiento|naissance|geburt|zip|postal|postcode|password|download|电话|手机|家长|телефон/;
const EMAIL = /mail|correo|courriel|eposta|epost|邮箱|郵件|邮件|почт|بريد/;
const NAME_KINDS: readonly (HeadingKind | undefined)[] = ["student", "name", "given", "family"];

export const isNameKind = (kind: HeadingKind | undefined) => NAME_KINDS.includes(kind);
export const isGroupWord = (word: string) => HEADINGS.get(word)?.kind === "group";
export const isStudentWord = (word: string) => HEADINGS.get(word)?.kind === "student";

/** Reads two headings in one, such as "Student ID" or "Nom Prénom". */
function readPair(text: string): Heading | undefined {
  for (let cut = 1; cut < text.length; cut++) {
    const [first, second] = [HEADINGS.get(text.slice(0, cut)), HEADINGS.get(text.slice(cut))];
    if (!first || !second) continue;
    const detail = first.kind === "student" ? second : second.kind === "student" ? first : undefined;
    if (detail) return detail.kind === "number" ? { ...first, kind: "id" } : detail;
    if (isNameKind(first.kind) && isNameKind(second.kind)) return { ...first, kind: "name" };
  }
  return undefined;
}

function readWords(text: string): Heading | undefined {
  const whole = normalizeText(text);
  const words = splitWords(text);
  // A linking word stands between others. At the end, as in "Student A", it is part of a name.
  const linked = words.filter((word, at) => at === 0 || at === words.length - 1 || !LINKING_WORDS.has(word));
  const withoutStudent = linked.filter((word) => !isStudentWord(word)).join("");
  return HEADINGS.get(whole) ?? readPair(whole) ?? readPair(linked.join("")) ?? readPair(withoutStudent);
}

export function readHeading(text: string): Heading | undefined {
  if (text.length > 60 || text.includes("@")) return undefined;
  if (text === "#" || text === "№") return { kind: "number" };
  // A heading may have a note or a translation, as in "Name (as on the card)" or "姓名 / Name".
  const known = readWords(text.replace("°", "o")) ?? readWords(text.split(/[(（[/\n]/, 1)[0]!);
  if (known) return known;
  const whole = normalizeText(text);
  if (OTHER_PEOPLE_OR_FACTS.test(whole)) return { kind: "other" };
  return EMAIL.test(whole) ? { kind: "email" } : undefined;
}

/** Whether a heading is one of those that say who the student is. */
export const identifiesStudent = (heading: Heading | undefined) =>
  heading !== undefined && (isNameKind(heading.kind) || ["id", "username", "email"].includes(heading.kind));

/** The number of known headings in a row, or 0 if none of them says who the student is. */
export function countHeadings(cells: readonly string[]): number {
  const headings = cells.slice(0, 60).map(readHeading);
  return headings.some(identifiesStudent) && !cells.some((cell) => cell.includes("@"))
    ? headings.filter(Boolean).length
    : 0;
}
