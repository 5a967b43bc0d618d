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
  ...{ Г: 1e9, М: 1e6, к: 1e3, д: 0.1, с: 0.01, м: 1e-3, мк: 1e-6, н: 1e-9, п: 1e-12 },
  ...{ 千: 1e3, 厘: 0.01, 毫: 1e-3, 微: 1e-6 },
});

/** The spellings of a unit, and its size in units that are listed before it. A unit with no size is a base unit. */
type Definition = [spellings: string, size?: number, of?: string];

const WITH_PREFIXES: Definition[] = [
  ["m metre meter metro metri м 米"],
  ["g gram gramme gramm gramo grama grammi г 克"],
  ["s second sec seconde secondi segundo sekunde sekunden с 秒"],
  ["A ampere amp А"],
  ["K kelvin К"],
  ["mol mole моль"],
  ["rad radian"],
  ["bit"],
  ["B byte"],
  ["L l litre liter litro litri л 升", 1, "dm^3"],
  ["M", 1, "mol/L"],
  ["Hz hertz Гц", 1, "s^-1"],
  ["N newton Н", 1, "kg m/s^2"],
  ["Pa pascal Па", 1, "N/m^2"],
  ["bar", 1e5, "Pa"],
  ["J joule Nm Дж", 1, "N m"],
  ["W watt Вт", 1, "J/s"],
  ["Wh", 3600, "J"],
  ["eV", 1.602176634e-19, "J"],
  ["cal calorie"],
  ["C coulomb Кл", 1, "A s"],
  ["Ah", 3600, "C"],
  ["V volt В", 1, "W/A"],
  ["Ω ohm Ом", 1, "V/A"],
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
  ["min minute minuten minuto minuti мин 分钟", 60, "s"],
  ["h hour hr hrs heure hora stunde stunden Std ч 小时 時間", 3600, "s"],
  ["kph kmph kmh", 1, "km/h"],
  ["公里", 1, "km"],
  ["公斤", 1, "kg"],
  ["day", 24, "h"],
  ["t tonne", 1000, "kg"],
  ["ha hectare", 1e4, "m^2"],
  ["cc", 1, "mL"],
  ["% percent prozent procent"],
  ["‰", 0.1, "%"],
  ["° deg degree degre grado grau"],
  ["°C °c °С degC celsius"],
  ["°F °f degF fahrenheit"],
  ["$ dollar"],
  ["€ EUR euro"],
  ["£ GBP"],
  ...["in inch inches", "ft foot feet", "yd yard", "mi mile", "lb lbs", "oz ounce", "year yr"].map(
    (spellings): Definition => [spellings],
  ),
  ...["mph", "rpm", "atm", "mmHg", "psi", "ppm", "dB", "cd", "lm", "lx"].map((symbol): Definition => [symbol]),
];

const MEASURES = new Map<string, Measure>();

const isWord = (name: string) => /^[a-z]{3,}$/.test(name);
const scriptOf = (name: string) => [/\p{sc=Cyrillic}/u, /\p{sc=Han}/u].findIndex((script) => script.test(name));

function defineUnit([spellings, size = 1, of]: Definition, prefixes: readonly [string, number][]): void {
  const names = spellings.split(" ");
  const base = of === undefined ? { size: 1, powers: { [names[0]!]: 1 } } : readMeasure(of)!;
  for (const name of names) {
    const fitting = prefixes.filter(
      ([prefix]) => scriptOf(prefix) === scriptOf(name) && (!isWord(prefix) || isWord(name)),
    );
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
    .replace(/(?:°|degrees?) ?(?=celsius|fahrenheit)/i, "")
    .replace(/(?:°|degrees?) (?=[CF]\b)/, "°")
    .replace(/(?<=-\d)(?=\p{L})/gu, " ");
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

/** "Mètres" is "metres", but the capital of "Mmol" or "Mbar" is a prefix, and is never changed. */
const lowerCaseWord = (name: string) =>
  /^[MP](?:mol|bar|cal|rad|bit|sec|ohm)/i.test(name)
    ? name
    : name.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");

/** Many books leave out the space in "m s⁻¹" or "kg m⁻³". This puts it back. */
function separateUnits(unit: string): string {
  return normaliseNumberText(unit).replace(/(?<!\p{L})\p{L}{2,6}(?=\^?-\d)/gu, (name) => {
    const splits = Array.from(name, (_, at) => [name.slice(0, at), name.slice(at)]);
    return splits.findLast((names) => names.every((part) => MEASURES.has(part)))?.join(" ") ?? name;
  });
}

/** "ms⁻¹" has two meanings: per millisecond, and metres per second. */
const readMeasures = (unit: string) => [unit, separateUnits(unit)].flatMap((text) => readMeasure(text) ?? []);

const areAlike = (a: Measure, b: Measure) =>
  Object.keys({ ...a.powers, ...b.powers }).every((base) => (a.powers[base] ?? 0) === (b.powers[base] ?? 0));

export const isKnownUnit = (unit: string) => isCurrency(unit) || readMeasures(unit).length > 0;

/** Whether two units are written alike, apart from spacing and the way that powers are written. */
export function isSameUnit(a: string, b: string): boolean {
  // The space in "m s" is kept, because "ms" is another unit.
  const spell = (unit: string) => normaliseNumberText(unit).replace(/\^|\.$|(?<!\p{L}) | (?!\p{L})/gu, "");
  return spell(a) === spell(b);
}

/** The number of `to` in one `from`: 1000 from "km" to "m". It is undefined if they do not measure the same thing. */
export function conversionFactor(from: string, to: string): number | undefined {
  if (isSameUnit(from, to)) return 1;
  const [sources, targets] = [readMeasures(from), readMeasures(to)];
  for (const source of sources) {
    const target = targets.find((other) => areAlike(source, other));
    if (target) return source.size / target.size;
  }
  // "KG" can only be kg. But "mw" can be mW or MW, and "Mb" is not "MB".
  const caseMatters = sources.length > 0 || /^[mpмп][a-zΩа-я]{1,3}(?!\p{L})|^[kmgt]b/iu.test(to);
  return !caseMatters && isSameUnit(from.toLowerCase(), to.toLowerCase()) ? 1 : undefined;
}
