// Finds the labels of figures, such as "Figure T-1", in captions and in the questions that name them.

/** Each pattern lists the forms of one word. "Figure 1" and "Graph 1" are different pictures. */
const KINDS = [
  "fig(?:ure|ura|uur|ur)?[sen]?",
  "diagram(?:ma|me|a)?s?",
  "graphs?|gr[aá]fi(?:c[oa]|k)s?",
  "pictures?|images?|imagem|imagen",
  "charts?",
  "exhibits?",
  "maps?",
  "abb(?:ildung(?:en)?)?",
  "afb(?:eelding)?",
  "rys(?:un[a-z]{2,4})?",
  "obr(?:áz[a-z]{2,4})?",
  "рис(?:ун[а-я]{2,4})?",
  "hình",
  "gambar",
  "[şŞ]ekil",
  "(?:ال)?شكل",
];
/** These scripts put no space before the word. */
const UNSPACED_KINDS = ["[图圖図]", "그림", "รูปที่"];

const ID = String.raw`(?:[a-z][-‐‑–]?)?\d{1,4}(?:[-‐‑–.]\d{1,3}){0,2}[a-z]?(?![a-z\d])|[a-z](?![\p{L}\d])`;
const WORD = [
  ...KINDS.map((kind) => String.raw`(?<!\p{L})(${kind})(?!\p{L})`),
  ...UNSPACED_KINDS.map((kind) => `(${kind})`),
];
const LABEL = new RegExp(String.raw`(?:${WORD.join("|")})\.?\s{0,3}(?:[#№]\s?)?(?<id>${ID})`, "giu");
const NEXT_ID = new RegExp(String.raw`(?:,|,? (?:and|or|und|et|y|e|и|và|dan|&)|[和、])\s?(${ID})`, "iuy");
const ONLY_ID = new RegExp(`^(?:${ID})$`, "iu");

export interface FigureLabel {
  /** Undefined for a label without a word, such as "T1". */
  kind?: number;
  /** The same for "T-1" and "t1". */
  id: string;
  /** As it was typed. */
  text: string;
  start: number;
}

const toId = (typed: string) =>
  typed
    .toLowerCase()
    .replace(/(?<=[a-z])[-‐‑–]/, "")
    .replace(/[-‐‑–]/g, ".");

/** "Figures 1 and 2" gives two labels. */
export function findFigureLabels(text: string): FigureLabel[] {
  const labels: FigureLabel[] = [];
  for (const match of text.matchAll(LABEL)) {
    const kind = WORD.findIndex((_, position) => match[position + 1] !== undefined);
    const typed = match.groups!.id!;
    // In "the figure a student drew", "a" is no label.
    if (/^[a-z]$/.test(typed)) continue;
    labels.push({ kind, id: toId(typed), text: match[0], start: match.index });
    NEXT_ID.lastIndex = match.index + match[0].length;
    // In "In figure 1, 2 forces act", the second number is no label.
    const mayBeList = /(?:s|en)$/i.test(match[kind + 1]!);
    for (let next; (next = NEXT_ID.exec(text)) && (mayBeList || !next[0].startsWith(",")) && !/^[a-z]$/.test(next[1]!);)
      labels.push({ kind, id: toId(next[1]!), text: `${match[kind + 1]!} ${next[1]!}`, start: next.index });
  }
  return labels;
}

/** A caption is a label, alone or with a title. A sentence such as "Figure 2 shows a cell" is part of a question. */
export function parseCaption(text: string): FigureLabel | undefined {
  const [label] = text.length <= 200 && !/[?？؟]/.test(text) ? findFigureLabels(text) : [];
  if (!label || !/^[(（]?$/.test(text.slice(0, label.start))) return undefined;
  return /^(?:[\p{Ll},]|\p{Lo}.*[。：(（])/u.test(text.slice(label.start + label.text.length).trim())
    ? undefined
    : label;
}

export function parseDescription(alt: string): FigureLabel | undefined {
  return ONLY_ID.test(alt) && /^\D+\d/.test(alt) ? { id: toId(alt), text: alt, start: 0 } : parseCaption(alt);
}
