// Turns Word's equations (OMML) into the part of MathML that browsers show. That part has no <mfenced>.
import { escapeHtml } from "../../questions/html.js";
import { childElements, findAll, textContent, type XmlElement } from "../xml/read.js";
import { writeMathTokens, writeMathWords } from "./math-text.js";
import { readSymbol } from "./symbols.js";
import { child, childValue, isOn, valueOf } from "./xml.js";

export interface Equation {
  html: string;
  /** True if all of it is bold. That may be the mark of a right choice, so it is kept out of the MathML. */
  isBold: boolean;
  /** The formatting of each of its pieces of text. */
  formats: (XmlElement | undefined)[];
}

/** Word names an accent by a combining character, and MathML by one that stands alone. */
const ACCENTS = new Map(
  Object.entries({
    ...{ "\u0300": "`", "\u0301": "´", "\u0302": "^", "\u0303": "~", "\u0304": "¯", "\u0305": "‾", "\u0306": "˘" },
    ...{ "\u0307": "˙", "\u0308": "¨", "\u030c": "ˇ", "\u20d6": "←", "\u20d7": "→", "\u20e1": "↔", "\u20d1": "⇀" },
  }),
);

const THIN_SPACE = '<mspace width="0.17em"></mspace>';

const tag = (name: string, content: string, attributes = "") => `<${name}${attributes}>${content}</${name}>`;
const row = (parts: string[]) => (parts.length === 1 ? parts[0]! : tag("mrow", parts.join("")));
const operator = (symbol: string, attributes = "") => symbol && tag("mo", escapeHtml(symbol), attributes);
const stretchy = (symbol: string) => operator(symbol, ' stretchy="true"');

/** A run of an equation has two sets of properties: those of equations, and those of any text. */
const runProperties = (run: XmlElement) => childElements(child(run, "ins") ?? run, "rPr");
const runProperty = (run: XmlElement, name: string) =>
  [...childElements(run, "rPr"), ...runProperties(run)].map((properties) => child(properties, name)).find(Boolean);
const runValue = (run: XmlElement, name: string) => valueOf(runProperty(run, name));
const isBoldRun = (run: XmlElement) => /^bi?$/.test(runValue(run, "sty") ?? "") || isOn(runProperty(run, "b"));

function runText(run: XmlElement): string {
  if (isOn(runProperty(run, "vanish"))) return "";
  return childElements(child(run, "ins") ?? run)
    .map((part) => (part.name === "t" ? textContent(part) : part.name === "sym" ? (readSymbol(part) ?? "") : ""))
    .join("");
}

/** Returns undefined for an equation that shows nothing. */
export function readEquation(equation: XmlElement, isDisplayed: boolean): Equation | undefined {
  const runs = findAll(equation, /^(?:r|del|moveFrom)$/).filter(
    (run) => run.name === "r" && runText(run).trim() !== "",
  );
  if (runs.length === 0) return undefined;
  const isBold = runs.every(isBoldRun);
  // Not display="block", which would centre a choice on a line of its own.
  const html = tag("math", writeContent(equation, !isBold).join(""), isDisplayed ? ' displaystyle="true"' : "");
  return { html, isBold, formats: runs.map((run) => runProperties(run).at(-1)) };
}

function writeContent(parent: XmlElement | undefined, keepsBold: boolean): string[] {
  return childElements(parent).flatMap((element) => {
    if (/Pr$|^(?:del|moveFrom)$/.test(element.name)) return [];
    return element.name === "r" ? writeRun(element, keepsBold) : writeStructure(element, keepsBold);
  });
}

function writeRun(run: XmlElement, keepsBold: boolean): string[] {
  // "&" marks where the rows of an array line up.
  const text = runText(run).replace(/[&\u200b\u2061]/g, "");
  if (isOn(runProperty(run, "nor"))) return [writeMathWords(runText(run))];
  return writeMathTokens(text, {
    script: runValue(run, "scr"),
    isUpright: /^[pb]$/.test(runValue(run, "sty") ?? ""),
    isBold: keepsBold && isBoldRun(run),
  });
}

function writeStructure(element: XmlElement, keepsBold: boolean): string | string[] {
  const properties = child(element, `${element.name}Pr`);
  const option = (name: string) => (child(properties, name) ? (childValue(properties, name) ?? "") : undefined);
  const flag = (name: string) => isOn(child(properties, name));
  const write = (argument: XmlElement | undefined) => row(writeContent(argument, keepsBold));
  const part = (name: string) => write(child(element, name));
  const shownPart = (name: string) => (flag(`${name}Hide`) ? "" : part(name).replace(/^<mrow><\/mrow>$/, ""));
  const cells = (parent: XmlElement) => childElements(parent, "e").map((cell) => tag("mtd", write(cell)));
  if (child(child(properties, "ctrlPr"), "del")) return writeContent(element, keepsBold);
  switch (element.name) {
    case "f":
      if (option("type") === "lin" || option("type") === "skw") return row([part("num"), operator("/"), part("den")]);
      return tag("mfrac", part("num") + part("den"), option("type") === "noBar" ? ' linethickness="0"' : "");
    case "sSup":
      return tag("msup", part("e") + part("sup"));
    case "sSub":
      return tag("msub", part("e") + part("sub"));
    case "sSubSup":
      return tag("msubsup", part("e") + part("sub") + part("sup"));
    case "sPre":
      return tag("mmultiscripts", part("e") + tag("mprescripts", "") + part("sub") + part("sup"));
    case "rad": {
      const degree = shownPart("deg");
      return tag(degree ? "mroot" : "msqrt", part("e") + degree);
    }
    case "d": {
      const separator = stretchy(option("sepChr") ?? "|");
      const inside = childElements(element, "e").map(write).join(separator);
      return tag("mrow", stretchy(option("begChr") ?? "(") + inside + stretchy(option("endChr") ?? ")"));
    }
    case "nary":
      return row([
        writeLargeOperator(option("chr") ?? "∫", option("limLoc"), shownPart("sub"), shownPart("sup")),
        part("e"),
      ]);
    case "func":
      return row([THIN_SPACE, part("fName"), THIN_SPACE, part("e")]);
    case "limLow":
      return tag("munder", part("e") + part("lim"));
    case "limUpp":
      return tag("mover", part("e") + part("lim"));
    case "acc": {
      const accent = option("chr") ?? "\u0302";
      return tag("mover", part("e") + operator(ACCENTS.get(accent) ?? accent), ' accent="true"');
    }
    case "bar":
      return tag("menclose", part("e"), ` notation="${option("pos") === "top" ? "top" : "bottom"}"`);
    case "groupChr":
      return tag(option("pos") === "top" ? "mover" : "munder", part("e") + stretchy(option("chr") ?? "⏟"));
    case "m":
      return tag(
        "mtable",
        childElements(element, "mr")
          .map((line) => tag("mtr", cells(line).join("")))
          .join(""),
      );
    case "eqArr":
      return tag(
        "mtable",
        cells(element)
          .map((cell) => tag("mtr", cell))
          .join(""),
        ' columnalign="left"',
      );
    case "borderBox": {
      const isStruck = ["strikeH", "strikeBLTR", "strikeTLBR"].some(flag);
      return tag("menclose", part("e"), ` notation="${isStruck ? "updiagonalstrike" : "box"}"`);
    }
    case "phant":
      // What a phantom hides is left out, as hidden text is.
      return option("show") === undefined || flag("show") ? part("e") : '<mspace width="1em"></mspace>';
    default:
      return writeContent(element, keepsBold);
  }
}

function writeLargeOperator(symbol: string, limitPlace: string | undefined, lower: string, upper: string): string {
  if (!lower && !upper) return operator(symbol);
  const isBeside = limitPlace ? limitPlace === "subSup" : /[∫-∳]/.test(symbol);
  const [below, above] = isBeside ? ["sub", "sup"] : ["under", "over"];
  return tag(`m${lower && below}${upper && above}`, operator(symbol) + lower + upper);
}
