// Reads a number as people write it. Keys, typed answers and the cells of a table all use this reader.
// No library is used, because those read the numbers of one given locale, and a class has no single locale.

/** One meaning of a written number. */
export interface Quantity {
  value: number;
  /** Whatever stands beside the number, such as "km/h", "%", "$" or "apples". It is empty if nothing does. */
  unit: string;
}

/** A longer text is not a number. This limit also bounds the time of every pattern below. */
const MAX_LENGTH = 400;

export const INVISIBLE = /[\u00ad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
export const DASH = /[\p{Pd}−⁃˗➖]/gu;
export const SUPERSCRIPTS = /[⁰¹²³⁴-⁹⁺⁻ⁿˣʸ]+/g; // eslint-disable-line regexp/no-super-linear-move -- Nothing follows the repetition, so it never fails.

/** Unicode gives each script's digits in runs of ten that start at zero. */
function toAsciiDigit(digit: string): string {
  const code = digit.codePointAt(0)!;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

/** Applies Unicode compatibility, and writes all digits as 0 to 9. "2½" becomes "2 1/2", and not "21/2". */
export function toCompatibleText(text: string): string {
  return text
    .replace(INVISIBLE, "")
    .replace(/(?<=\p{Nd})(?=[¼-¾⅐-⅟↉])/gu, " ")
    .normalize("NFKC")
    .replace(/(?![0-9])\p{Nd}/gu, toAsciiDigit)
    .replace(/[⁄∕]/g, "/")
    .replace(DASH, "-")
    .replace(/\s+/g, " ");
}

/** Gives each digit and sign of a number or a unit one spelling. "10²" becomes "10^2", and not "102". */
export function normaliseNumberText(text: string): string {
  const marked = text
    .replace(/[⁰¹²³⁴-⁹]{1,4}[⁄/][₀-₉]{1,4}/g, (fraction) => ` ${fraction.normalize("NFKC")}`)
    .replace(/^\s*[⁻ーｰ]/, "-")
    .replace(SUPERSCRIPTS, "^$&")
    .replace(/[₀-₉]+/g, "_$&")
    .replace(/[’´`ʼ]/g, "'")
    .replace(/[º˚]/g, "°");
  return toCompatibleText(marked)
    .replaceAll("٪", "%")
    .replaceAll("،", ",")
    .replaceAll("÷", "/")
    .replace(/。(?=\d)/g, ".")
    .trim();
}

const CURRENCY_CODES = "USD|EUR|GBP|CHF|INR|JPY|CNY|CAD|AUD|BRL|MXN|PLN|SEK|NOK|DKK|ZAR|RUB|KRW";
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|${CURRENCY_CODES}|(?:Rs|kr|руб|грн)\.?|Rp|RM|TL|lei|zł|Kč|[円元원đ]`;
const WHOLE_CURRENCY = new RegExp(`^(?:${CURRENCY})$`, "u");
/** Turkish writes the per cent sign first. */
const START = new RegExp(String.raw`^(?:\p{L}{0,2} ?[=≈≃≅~] ?)?([+-]?) ?(?:(${CURRENCY}|%) ?)?([+-]?)`, "u");
/** A dot before a power of ten is a multiplication sign: in France and Brazil, 3.10⁸ is 3 × 10⁸. */
const DIGITS = /^(?:\d|[.,٫](?=\d))(?:\d|[,٫٬' ](?=\d)|[.·](?=\d)(?!10 ?(?:\^|\*\*)))*(?:\.(?=[eE][+-]?\d))?/;
const FRACTION = /^(?:(\d+) )?(\d+) ?\/ ?(-?\d+)(?![.,]*\d)/;
const TEN_TO_THE = String.raw`10 ?(?:\^|\*\*) ?(?:([+-]? ?\d+)|\(([+-]?\d+)\)|\{([+-]?\d+)\})`;
const POWER = new RegExp(`^${TEN_TO_THE}`);
const EXPONENT = new RegExp(String.raw`^ ?(?:[eE] ?([+-]?\d+)|(?:[xXхХ×✕*∗.·⋅∙•]|\\times|\\cdot) ?${TEN_TO_THE})`);
const UNIT = /^(?:[\p{L}\p{Sc}%‰°'"′″]|\/\p{L})/u;

export const isCurrency = (unit: string) => WHOLE_CURRENCY.test(unit);

/**
 * Returns what a written number can mean: nothing if the text is not a number, and usually one quantity. "1,500" and
 * "1.500" have two meanings. The first is then 1.5, and the second is 1500.
 */
export function readQuantities(written: string): Quantity[] {
  if (written.length > MAX_LENGTH) return [];
  const text = removeDecoration(normaliseNumberText(written));
  const [start, outerSign = "", unitBefore = "", innerSign = ""] = START.exec(text)!;
  const { values, rest } = readMagnitude(text.slice(start.length));
  const unitAfter = rest.trim();
  if ((outerSign && innerSign) || (unitAfter && (unitBefore || !UNIT.test(unitAfter)))) return [];
  return values
    .filter(Number.isFinite)
    .map((value) => ({ value: outerSign + innerSign === "-" ? 0 - value : value, unit: unitBefore + unitAfter }));
}

/** Removes what does not change a number. The brackets of "(7)" stay, because in accounts they mean −7. */
function removeDecoration(text: string): string {
  return text
    .replace(/(?<!\.)[.。]$/, "")
    .replace(/(?<=\d)[.,/]--?$/, "") // A whole amount of money: 45,-
    .replace(/^\(([+-][^()]*)\)$/, "$1")
    .replace(/(?<=\d) ?[([](\p{L}[^()[\]]*)[)\]]$/u, " $1") // 9.8 (m/s²)
    .replace(/^(-?)\\[dt]?frac\{(\d+)\}\{(\d+)\}/, "$1$2/$3");
}

function readMagnitude(text: string): { values: number[]; rest: string } {
  const exponentOf = (match: RegExpExecArray | null) => match?.slice(1).join("").replace(" ", "") ?? "0";
  const power = POWER.exec(text);
  if (power) return { values: [Number(`1e${exponentOf(power)}`)], rest: text.slice(power[0].length) };

  const fraction = FRACTION.exec(text);
  if (fraction) {
    const [whole, above, below] = [Number(fraction[1] ?? 0), Number(fraction[2]), Number(fraction[3])];
    const isProper = fraction[1] === undefined || (above < below && !fraction[2]!.startsWith("0"));
    return { values: isProper ? [whole + above / below] : [], rest: text.slice(fraction[0].length) };
  }

  const digits = DIGITS.exec(text)?.[0] ?? "";
  const exponent = EXPONENT.exec(text.slice(digits.length));
  // Nobody groups thousands in front of a power of ten, so 6.022e23 has one meaning.
  const decimals = readDecimals(digits).slice(0, exponent ? 1 : 2);
  return {
    values: decimals.map((decimal) => Number(`${decimal}e${exponentOf(exponent)}`)),
    rest: text.slice(digits.length + (exponent?.[0].length ?? 0)),
  };
}

/** Groups of three, or the Indian groups of two before the last three. */
const GROUPED = /^[1-9]\d{0,2}([., '٬])\d{3}(?:\1\d{3})*$|^[1-9]\d?(?:,\d\d)+,\d{3}$/;
const DECIMAL = /^(.*)([.,·٫])((?:\d{3} )*\d*)$/;

/** Rewrites digits with separators in each way that they can be read: with a decimal point, and with no grouping. */
function readDecimals(digits: string): string[] {
  const isWhole = (text: string) => /^\d+$/.test(text) || GROUPED.test(text);
  const ungroup = (text: string) => text.replace(/\D/g, "");
  const [, whole = "", point, decimals = ""] = DECIMAL.exec(digits) ?? [];
  const isDecimal = point !== undefined && !whole.includes(point) && (whole === "" || isWhole(whole));
  return [
    ...(isDecimal ? [`${ungroup(whole)}.${ungroup(decimals)}`] : []),
    ...(isWhole(digits) ? [ungroup(digits)] : []),
  ];
}

/** Rounds away the error of floating-point arithmetic: 3.1414999999999997 becomes 3.1415. */
export const removeFloatError = (value: number) => Number(value.toPrecision(14));

/** Turns a range into a value and a tolerance that accept the same numbers: 4 to 6 becomes 5 ± 1. */
export function rangeToTolerance(low: number, high: number): { value: number; tolerance: number } {
  const value = removeFloatError((low + high) / 2);
  // Subtracting two close numbers loses precision, so only the decimal places that the larger one holds are kept.
  const decimalPlaces = 13 - Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high), 1e-80)));
  const half = Math.abs(high - low) / 2;
  if (decimalPlaces >= 0) return { value, tolerance: Number(half.toFixed(decimalPlaces)) };
  return { value, tolerance: Number(`${Math.round(half / 10 ** -decimalPlaces)}e${-decimalPlaces}`) };
}
