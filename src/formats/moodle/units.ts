// Reads and writes the units of Moodle's numerical questions.
import type { QuestionFields } from "../../questions/edit.js";
import { readQuantities } from "../../questions/number.js";
import type { QuestionOf } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { parseNumber } from "../conversion/credit.js";
import type { Warn } from "../conversion/reading.js";
import { childElements, findChild, textAt, type XmlElement } from "../xml/read.js";
import { wrapIn, type Xml } from "../xml/write.js";

/** What the penalty is a share of, for each value of Moodle's `unitgradingtype`. With 0, the unit is not graded. */
const PENALTY_BASES = [undefined, "answer", "question"] as const;
const DEFAULT_PENALTY = "0.1";
/** The values of Moodle's `showunits`. */
const [TYPED_UNIT, RADIO_BUTTONS, DROP_DOWN_LIST] = ["0", "1", "2"];

function listUnits(question: XmlElement) {
  return childElements(findChild(question, "units"), "unit")
    .map((unit) => ({
      name: textAt(unit, "unit_name") ?? "",
      multiplier: readQuantities(textAt(unit, "multiplier") ?? "1")[0]?.value ?? 0,
    }))
    .filter(({ name }) => name !== "");
}

const readPenaltyBase = (question: XmlElement) => PENALTY_BASES[Number(textAt(question, "unitgradingtype"))];

/** Returns a warning for each thing that `readUnits` cannot keep. */
function describeLostUnits(question: XmlElement): string[] {
  const units = listUnits(question);
  if (units.length === 0) return [];
  if (!units.some(({ multiplier }) => multiplier === 1))
    return ["the units were left out, because none has the multiplier 1. Add the unit of the answer."];
  const isPicked =
    readPenaltyBase(question) && [RADIO_BUTTONS, DROP_DOWN_LIST].includes(textAt(question, "showunits") ?? "");
  return [
    ...units
      .filter(({ multiplier }) => multiplier <= 0)
      .map(({ name }) => `the unit ${quote(name)} was left out, because its multiplier is not a number above 0.`),
    ...(isPicked
      ? ["in Moodle, candidates pick this question's unit from a list. In Quizmint they must write it."]
      : []),
  ];
}

export function readUnits(question: XmlElement, warn: Warn): QuestionFields {
  for (const message of describeLostUnits(question)) warn(message);
  const units = listUnits(question).filter(({ multiplier }) => multiplier > 0);
  const main = units.find(({ multiplier }) => multiplier === 1);
  // Null removes what an earlier import of the question stored.
  if (!main) return { otherUnits: null, unitPenalty: null };
  const of = readPenaltyBase(question);
  return {
    unit: main.name,
    otherUnits: units.length > 1 ? units.filter((unit) => unit !== main) : null,
    unitPenalty:
      of === undefined
        ? null
        : {
            share: parseNumber(textAt(question, "unitpenalty") ?? DEFAULT_PENALTY, "the unit penalty"),
            of,
          },
  };
}

export function writeUnits({ unit, otherUnits = [], unitPenalty }: QuestionOf<"numerical">): Xml[] {
  if (unit === undefined) return [];
  const units = [{ name: unit, multiplier: 1 }, ...otherUnits].map(({ name, multiplier }) =>
    wrapIn("unit", wrapIn("multiplier", multiplier), wrapIn("unit_name", name)),
  );
  if (!unitPenalty) return [wrapIn("units", units)];
  return [
    wrapIn("units", units),
    wrapIn("unitgradingtype", PENALTY_BASES.indexOf(unitPenalty.of)),
    wrapIn("unitpenalty", unitPenalty.share),
    wrapIn("showunits", TYPED_UNIT),
  ];
}
