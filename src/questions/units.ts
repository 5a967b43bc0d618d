// Knows which units measure the same thing, and converts between them. The libraries for units are not used, because
// they know far more symbols than a class does, and so would read many ordinary words as units.
import { isCurrency, normaliseNumberText } from "./number.js";

interface Measure {
  /** The size in base units. */
  size: number;
  /** The power of each base unit. */
  powers: Record<string, number>;
}

const PREFIXES = Object.entries({
  ...{ P: 1e15, T: 1e12, G: 1e9, M: 1e6, k: 1e3, h: 100, d: 0.1, c: 0.01, m: 1e-3, μ: 1e-6, u: 1e-6, n: 1e-9 },
  ...{ p: 1e-12, f: 1e-15, tera: 1e12, giga: 1e9, mega: 1e6, kilo: 1e3, hecto: 100, deci: 0.1, centi: 0.01 },
  ...{ milli: 1e-3, micro: 1e-6, nano: 1e-9, pico: 1e-12 },
});

/** The spellings of a unit, and its size in units that are listed before it. A unit with no size is a base unit. */
type Definition = [spellings: string, size?: number, of?: string];

const WITH_PREFIXES: Definition[] = [
  ["m metre meter"],
  ["g gram gramme"],
  ["s second sec"],
  ["A ampere amp"],
  ["K kelvin"],
  ["mol mole"],
  ["rad radian"],
  ["bit"],
  ["B byte"],
  ["L l litre liter", 1, "dm^3"],
  ["M", 1, "mol/L"],
  ["Hz hertz", 1, "s^-1"],
  ["N newton", 1, "kg m/s^2"],
  ["Pa pascal", 1, "N/m^2"],
  ["bar", 1e5, "Pa"],
  ["J joule Nm", 1, "N m"],
  ["W watt", 1, "J/s"],
  ["Wh", 3600, "J"],
  ["eV", 1.602176634e-19, "J"],
  ["cal calorie"],
  ["C coulomb", 1, "A s"],
  ["Ah", 3600, "C"],
  ["V volt", 1, "W/A"],
  ["Ω ohm", 1, "V/A"],
  ["S siemens", 1, "A/V"],
  ["F farad", 1, "C/V"],
  ["Wb weber", 1, "V s"],
  ["T tesla", 1, "Wb/m^2"],
  ["H henry", 1, "Wb/A"],
  ["Bq"],
  ["Gy"],
  ["Sv"],
];

const WITHOUT_PREFIXES: Definition[] = [
  ["min minute mins", 60, "s"],
  ["h hour hr hrs", 3600, "s"],
  ["day", 24, "h"],
  ["t tonne", 1000, "kg"],
  ["ha hectare", 1e4, "m^2"],
  ["cc", 1, "mL"],
  ["% percent"],
  ["‰", 0.1, "%"],
  ["° deg degree"],
  ["°C degC"],
  ["°F degF"],
  ["$ dollar"],
  ["€ EUR euro"],
  ["£ GBP"],
  ...["in inch inches", "ft foot feet", "yd yard", "mi mile", "lb lbs", "oz ounce", "year yr"].map(
    (spellings): Definition => [spellings],
  ),
  ...["mph", "rpm", "atm", "mmHg", "psi", "ppm", "dB", "cd", "lm", "lx"].map((symbol): Definition => [symbol]),
];

const MEASURES = new Map<string, Measure>();

function defineUnit([spellings, size = 1, of]: Definition, prefixes: readonly [string, number][]): void {
  const names = spellings.split(" ");
  const base = of === undefined ? { size: 1, powers: { [names[0]!]: 1 } } : readMeasure(of)!;
  const isWord = (name: string) => /^[a-z]{3,}$/.test(name);
  for (const name of names) {
    const fitting = prefixes.filter(([prefix]) => prefix.length === 1 || isWord(name));
    for (const [prefix, factor] of [["", 1] as const, ...fitting])
      for (const plural of isWord(name) ? ["", "s"] : [""])
        MEASURES.set(prefix + name + plural, { size: factor * size * base.size, powers: base.powers });
  }
}
for (const definition of WITH_PREFIXES) defineUnit(definition, PREFIXES);
for (const definition of WITHOUT_PREFIXES) defineUnit(definition, []);

/** Reads a unit such as "km/h", "kg·m s⁻²" or "J/(kg K)". Everything after a slash is below the line. */
function readMeasure(unit: string): Measure | undefined {
  const measure: Measure = { size: 1, powers: {} };
  const text = normaliseNumberText(unit)
    .replace("per cent", "%")
    .replace(/° (?=[CF]\b)/, "°");
  for (const [position, side] of text.split(/\/| per /).entries()) {
    const factors = side.split(/[ ·⋅*.()]/).filter(Boolean);
    if (factors.length === 0 && (position > 0 || text === "")) return undefined;
    for (const factor of factors) {
      const [, name = "", exponent = "1"] = /^([^\d^-]+)(?:\^?(-?[1-4]))?$/.exec(factor) ?? [];
      const known = MEASURES.get(name) ?? (name.length > 3 ? MEASURES.get(lowerCaseWord(name)) : undefined);
      if (!known) return undefined;
      const power = Number(exponent) * (position === 0 ? 1 : -1);
      measure.size *= known.size ** power;
      for (const [base, own] of Object.entries(known.powers))
        measure.powers[base] = (measure.powers[base] ?? 0) + own * power;
    }
  }
  return measure;
}

/** "Metres" is "metres", but the capital of "Mmol" or "Mbar" is a prefix, and is never changed. */
const lowerCaseWord = (name: string) =>
  /^[MP](?:mol|bar|cal|rad|bit|sec|ohm)/i.test(name) ? name : name.toLowerCase();

export const isKnownUnit = (unit: string) => isCurrency(unit) || readMeasure(unit) !== undefined;

/** Whether two units are written alike, apart from spacing and the way that powers are written. */
export function isSameUnit(a: string, b: string): boolean {
  // The space in "m s" is kept, because "ms" is another unit.
  const spell = (unit: string) => normaliseNumberText(unit).replace(/\^|\.$|(?<!\p{L}) | (?!\p{L})/gu, "");
  return spell(a) === spell(b);
}

/** The number of `to` in one `from`: 1000 from "km" to "m". It is undefined if they do not measure the same thing. */
export function conversionFactor(from: string, to: string): number | undefined {
  if (isSameUnit(from, to)) return 1;
  const [source, target] = [readMeasure(from), readMeasure(to)];
  if (source && target) {
    const bases = Object.keys({ ...source.powers, ...target.powers });
    const areAlike = bases.every((base) => (source.powers[base] ?? 0) === (target.powers[base] ?? 0));
    return areAlike ? source.size / target.size : undefined;
  }
  // "KG" can only be kg. But "mw" can be mW or MW, and "Mb" is not "MB".
  const caseMatters = source !== undefined || /^[mp][a-zΩ]{1,3}(?!\p{L})|^[kmgt]b/iu.test(to);
  return !caseMatters && isSameUnit(from.toLowerCase(), to.toLowerCase()) ? 1 : undefined;
}
