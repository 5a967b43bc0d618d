// Writes the number of a list item in each of Word's formats. A format that spells numbers out in a language other than
// English or Chinese, or that is unknown, gives digits.
type Format = (number: number) => string;

/** Word starts again from the first letter after this many rounds. */
const MAX_REPEATS = 30;

const range = (first: number, length: number) =>
  String.fromCodePoint(...Array.from({ length }, (_, offset) => first + offset));

/** After the last letter, Word counts aa, bb, cc. */
function repeating(alphabet: string): Format {
  const letters = Array.from(alphabet);
  return (n) => letters[(n - 1) % letters.length]!.repeat((Math.floor((n - 1) / letters.length) % MAX_REPEATS) + 1);
}

const cycling =
  (alphabet: string): Format =>
  (n) =>
    alphabet[(n - 1) % alphabet.length]!;
const limited =
  (symbols: string): Format =>
  (n) =>
    symbols[n - 1] ?? String(n);
const digits =
  (symbols: string): Format =>
  (n) =>
    String(n).replace(/\d/g, (digit) => symbols[Number(digit)]!);
const upperCase =
  (format: Format): Format =>
  (n) =>
    format(n).toUpperCase();

/** Writes the largest value that fits, again and again. */
function additive(symbols: string, values: number[]): Format {
  const names = symbols.split(" ");
  return (n) => {
    if (n > 32_767) return String(n);
    let rest = n;
    return values.reduce((text, value, place) => {
      const count = Math.floor(rest / value);
      rest %= value;
      return text + names[place]!.repeat(count);
    }, "");
  };
}

const roman = additive("m cm d cd c xc l xl x ix v iv i", [1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1]);
const hebrewSum = additive(
  "ת ש ר ק צ פ ע ס נ מ ל כ י ט ח ז ו ה ד ג ב א",
  [400, 300, 200, 100, 90, 80, 70, 60, 50, 40, 30, 20, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1],
);

/** Chinese says "one hundred, zero, five" for 105. Japanese and Korean say "hundred, five". */
function counting(symbols: string, units: string, manner: "chinese" | "legal" | "japanese"): Format {
  return (n) => {
    if (n > 9999) return digits(symbols)(n);
    const parts = Array.from(String(n), (digit, place) => {
      const unit = units[String(n).length - place - 2] ?? "";
      if (digit === "0") return manner === "japanese" ? "" : "0";
      const omitsOne = digit === "1" && unit !== "" && (manner === "japanese" || (manner === "chinese" && n < 20));
      return (omitsOne ? "" : symbols[Number(digit)]!) + unit;
    });
    return parts
      .join("")
      .replace(/0{1,3}$/, "")
      .replace(/0+/, symbols[0]!);
  };
}

const SMALL_NUMBERS = (
  "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen " +
  "eighteen nineteen"
).split(" ");
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const IRREGULAR_ORDINALS: Partial<Record<string, string>> = {
  ...{ one: "first", two: "second", three: "third", five: "fifth", eight: "eighth", nine: "ninth", twelve: "twelfth" },
};

function inWords(n: number): string {
  if (n < 20) return SMALL_NUMBERS[n - 1]!;
  if (n < 100) return TENS[Math.floor(n / 10) - 2]! + (n % 10 ? `-${inWords(n % 10)}` : "");
  const [size, name] = n < 1000 ? [100, "hundred"] : [1000, "thousand"];
  return `${inWords(Math.floor(n / size))} ${name}${n % size ? ` ${inWords(n % size)}` : ""}`;
}

const inOrdinalWords: Format = (n) =>
  inWords(n).replace(/\b[a-z]+$/, (last) => IRREGULAR_ORDINALS[last] ?? `${last.replace(/y$/, "ie")}th`);
const capitalized =
  (format: Format): Format =>
  (n) =>
    format(n).replace(/^./, (first) => first.toUpperCase());

const HAN_DIGITS = "〇一二三四五六七八九";
const latin = repeating(range(0x61, 26));
const russian = repeating("абвгдежзиклмнопрстуфхцчшщыэюя");
const chinese = counting(HAN_DIGITS, "十百千", "chinese");
const circled = limited(range(0x2460, 20));
const fullWidth = digits(range(0xff10, 10));

const FORMATS = new Map<string, Format>(
  Object.entries({
    lowerLetter: latin,
    upperLetter: upperCase(latin),
    lowerRoman: roman,
    upperRoman: upperCase(roman),
    russianLower: russian,
    russianUpper: upperCase(russian),
    ordinal: (n) => `${n}${(Math.floor(n / 10) % 10 === 1 ? undefined : ["th", "st", "nd", "rd"][n % 10]) ?? "th"}`,
    cardinalText: capitalized(inWords),
    ordinalText: capitalized(inOrdinalWords),
    hex: (n) => n.toString(16).toUpperCase(),
    chicago: repeating("*†‡§"),
    numberInDash: (n) => `- ${n} -`,
    decimalZero: (n) => String(n).padStart(2, "0"),
    decimalFullWidth: fullWidth,
    decimalFullWidth2: fullWidth,
    decimalEnclosedCircle: circled,
    decimalEnclosedCircleChinese: circled,
    decimalEnclosedParen: limited(range(0x2474, 20)),
    decimalEnclosedFullstop: limited(range(0x2488, 20)),
    ideographEnclosedCircle: limited(range(0x3220, 10)),
    ideographDigital: digits(HAN_DIGITS),
    ideographTraditional: limited("甲乙丙丁戊己庚辛壬癸"),
    ideographZodiac: limited("子丑寅卯辰巳午未申酉戌亥"),
    ideographZodiacTraditional: (n) => cycling("甲乙丙丁戊己庚辛壬癸")(n) + cycling("子丑寅卯辰巳午未申酉戌亥")(n),
    ideographLegalTraditional: counting("零壹貳參肆伍陸柒捌玖", "拾佰仟", "legal"),
    chineseCounting: (n) => (n < 100 ? chinese(n) : digits(HAN_DIGITS)(n)),
    chineseCountingThousand: chinese,
    chineseLegalSimplified: counting("零壹贰叁肆伍陆柒捌玖", "拾佰仟", "legal"),
    taiwaneseCounting: (n) => (n < 100 ? chinese(n) : digits(HAN_DIGITS)(n)),
    taiwaneseCountingThousand: counting("零一二三四五六七八九", "十百千", "chinese"),
    taiwaneseDigital: digits(HAN_DIGITS),
    japaneseCounting: counting(HAN_DIGITS, "十百千", "japanese"),
    japaneseLegal: counting("〇壱弐参四伍六七八九", "拾百阡", "legal"),
    japaneseDigitalTenThousand: digits(HAN_DIGITS),
    aiueo: cycling(`${range(0xff71, 44)}ｦﾝ`),
    aiueoFullWidth: cycling(
      "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヲン",
    ),
    iroha: cycling("ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳヰﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼヱﾋﾓｾｽﾝ"),
    irohaFullWidth: cycling(
      "イロハニホヘトチリヌルヲワカヨタレソツネナラムウヰノオクヤマケフコエテアサキユメミシヱヒモセスン",
    ),
    ganada: cycling("가나다라마바사아자차카타파하"),
    chosung: cycling("ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ"),
    koreanDigital: digits("영일이삼사오육칠팔구"),
    koreanDigital2: digits("零一二三四五六七八九"),
    koreanCounting: counting("영일이삼사오육칠팔구", "십백천", "japanese"),
    hebrew1: (n) => hebrewSum(n).replace(/יה$/, "טו").replace(/יו$/, "טז"),
    hebrew2: (n) => "ת".repeat(Math.floor((n - 1) / 22) % MAX_REPEATS) + cycling("אבגדהוזחטיכלמנסעפצקרשת")(n),
    arabicAlpha: repeating("أبتثجحخدذرزسشصضطظعغفقكلمنهوي"),
    arabicAbjad: repeating("أبجدهوزحطيكلمنسعفصقرشتثخذضظغ"),
    // The standard has these two names the wrong way round, and Word follows it.
    hindiVowels: repeating(range(0x915, 37)),
    hindiConsonants: repeating(range(0x905, 16)),
    hindiNumbers: digits(range(0x966, 10)),
    thaiLetters: repeating("กขคงจฉชซฌญฎฏฐฑฒณดตถทธนบปผฝพฟภมยรลวศษสหฬอฮ"),
    thaiNumbers: digits(range(0xe50, 10)),
  } satisfies Record<string, Format>),
);

/** A custom format is given by its first items, such as "α, β, γ, ..." or "001, 002, 003, ...". */
const CUSTOM_ALPHABETS = [
  "αβγδεζηθικλμνξοπρστυφχψω",
  "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
  "abcçdefgğhıijklmnoöprsştuüvyz",
  "ABCÇDEFGĞHIİJKLMNOÖPRSŞTUÜVYZ",
  "абвгдежзийклмнопрстуфхцчшщъьюя",
  "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЬЮЯ",
];

export function formatListNumber(number: number, format: string): string {
  if (format === "none") return "";
  if (number < 1 || number > 999_999) return String(number).padStart(format === "decimalZero" ? 2 : 0, "0");
  const named = FORMATS.get(format);
  if (named) return named(number);
  const first = format.split(",", 1)[0]!;
  if (/^0{1,8}1$/.test(first)) return String(number).padStart(first.length, "0");
  const alphabet = first.length === 1 ? CUSTOM_ALPHABETS.find((letters) => letters.startsWith(first)) : undefined;
  return alphabet ? repeating(alphabet)(number) : String(number);
}
