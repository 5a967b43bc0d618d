import type { Run } from "./document.js";
import type { Line } from "./lines.js";

export interface TypedChoice {
  /** The normalised letter or number, or "" if the choices have none. */
  name: string;
  sign: string;
  labelRuns: Run[];
  /** The text, without the label. */
  lines: Line[];
  feedback: Line[];
}

export interface ChoiceList {
  kind: "letters" | "numbers" | "signs" | "unlabelled";
  /** The positions of the list's first line, and of the line after its last. */
  start: number;
  end: number;
  choices: TypedChoice[];
  /** Why the list cannot be trusted. */
  error?: string;
}
