// Reads the inputs of one accepted number. They take whatever a key in a table takes, such as "9.7..9.9" or "5%".
import { InvalidNumber, PLUS_MINUS, readNumberKey, toUnit } from "../../questions/number-key.js";
import { readQuantities } from "../../questions/number.js";
import type { FormFields } from "../form-fields.js";

/** Gives the number in the form's unit. What cannot be read is returned as a text, so that validation rejects it. */
export function readNumberInputs(form: FormFields, prefix: string, unit = "") {
  const [value, tolerance] = [form.text(`${prefix}.value`), form.text(`${prefix}.tolerance`)];
  if (value === undefined) return { value };
  // With the unit beside the number, a tolerance can have another unit: 1.5 m ± 2 cm.
  const toleranceUnit = readQuantities(tolerance?.replace(PLUS_MINUS, "") ?? "")[0]?.unit;
  const withUnit = toleranceUnit && readQuantities(value)[0]?.unit === "" ? `${value} ${unit}` : value;
  try {
    const key = readNumberKey(withUnit, tolerance);
    return { value: toUnit(key, unit), tolerance: toUnit({ ...key, value: key.tolerance }, unit) };
  } catch (error) {
    if (!(error instanceof InvalidNumber)) throw error;
    const [plain, ...otherMeanings] = readQuantities(value);
    const isToleranceAtFault = tolerance !== undefined && plain?.unit === "" && otherMeanings.length === 0;
    return isToleranceAtFault ? { value: plain.value, tolerance } : { value };
  }
}
