// A field is an instruction and, for most kinds, the result that Word last showed. The result is ordinary text. This
// file writes the kinds that have no stored result.
import { EMBEDDED } from "../typed/document.js";
import { childElements, type XmlElement } from "../xml/read.js";
import { readEquationField } from "./equation-field.js";
import { decodeSymbol } from "./symbols.js";
import { child, childInteger, isOn, valueOf } from "./xml.js";

export interface Field {
  instruction: string;
  /** The settings of a check box or a drop-down list. */
  form?: XmlElement;
  hasResult?: boolean;
}

export interface FieldState {
  /** The fields around the text that is being read, innermost last. A field may span paragraphs. */
  open: Field[];
  autoNumber: number;
}

export const writeCheckBox = (isChecked: boolean) => (isChecked ? "☑" : "☐");

export const isLink = (field: Field | undefined) => field?.instruction.slice(0, 20).includes("HYPERLINK") === true;

export function writeField(
  { instruction, form }: Field,
  state: FieldState,
): { text: string; html?: string } | { lost: string } | undefined {
  const kind = /^\w*/.exec(instruction.trim())![0];
  const rest = instruction.trim().slice(kind.length);
  switch (kind.toUpperCase()) {
    case "FORMCHECKBOX": {
      const box = child(form, "checkBox");
      return { text: writeCheckBox(isOn(child(box, "checked") ?? child(box, "default"))) };
    }
    case "FORMDROPDOWN": {
      const list = child(form, "ddList");
      const chosen = childInteger(list, "result") ?? childInteger(list, "default") ?? 0;
      return { text: valueOf(childElements(list, "listEntry")[chosen]) ?? "" };
    }
    case "SYMBOL": {
      const font = /\\f ?"([^"]{1,40})"/.exec(rest)?.[1] ?? "";
      const text = decodeSymbol(font, Number(/\w+/.exec(rest)?.[0]));
      return text ? { text } : { lost: "a symbol from a special font" };
    }
    case "EQ": {
      const html = readEquationField(rest.trim());
      return html ? { text: EMBEDDED, html } : { lost: "an equation that was typed as an EQ field" };
    }
    case "MACROBUTTON":
      return { text: rest.trim().replace(/^\S+\s*/, "") };
    case "AUTONUM":
    case "AUTONUMLGL":
      return { text: `${++state.autoNumber}.` };
    case "AUTONUMOUT":
    case "LISTNUM":
      return { lost: `a number from a ${kind.toUpperCase()} field` };
    case "INCLUDEPICTURE":
      return { lost: "a picture that is only linked to" };
    default:
      return undefined;
  }
}
