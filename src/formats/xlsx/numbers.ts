import { readQuantities } from "../../questions/number.js";

/** A spreadsheet keeps 15 digits. Any further digits in the file are the error of its arithmetic. */
export const writeStoredValue = (value: number) => String(Number(value.toPrecision(15)));

/**
 * Writes a cell's number with nothing rounded away: 299800000 for a cell that displays 3.00E+08. It keeps the per cent
 * sign or the unit that the cell displays. Returns undefined if the format makes a code of it, as in 007 or 555-0199.
 */
export function writeExactNumber(value: number, displayed: string): string | undefined {
  if (/^0\d|\d[-)] ?\d/.test(displayed)) return undefined;
  const [shown, otherMeaning] = readQuantities(displayed);
  const isPercentage = displayed.includes("%");
  const exact = writeStoredValue(isPercentage ? value * 100 : value);
  if (shown?.value === Number(exact) && !otherMeaning && /^[^ /]*$/.test(displayed)) return displayed;
  // A format can also divide by thousands, and then its "K" or "M" is not a unit.
  const keepsUnit = shown && Math.abs(value) < 100 * Math.max(1, Math.abs((otherMeaning ?? shown).value));
  return isPercentage ? `${exact}%` : `${exact} ${keepsUnit ? shown.unit : ""}`.trim();
}
