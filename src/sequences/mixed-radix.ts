/** Converts between an integer and its digits. The last digit is the least significant. The input is not validated. */
export interface MixedRadix<Digit> {
  readonly count: bigint;
  readonly toDigits: (value: bigint) => Digit[];
  readonly fromDigits: (digits: readonly Digit[]) => bigint;
}

/** Up to this many digits, one division for each digit is faster than splitting the number in halves. */
const MAX_DIGITS_WITHOUT_SPLIT = 12;

/** Mixed radix for bigint radixes. Long numbers are split in halves, which keeps the cost below quadratic. */
export function bigMixedRadix(radixes: readonly bigint[]): MixedRadix<bigint> {
  if (radixes.length > MAX_DIGITS_WITHOUT_SPLIT) {
    const half = radixes.length >> 1;
    const high = bigMixedRadix(radixes.slice(0, half));
    const low = bigMixedRadix(radixes.slice(half));
    return {
      count: high.count * low.count,
      toDigits(value) {
        const quotient = value / low.count;
        return high.toDigits(quotient).concat(low.toDigits(value - quotient * low.count));
      },
      fromDigits: (digits) => high.fromDigits(digits.slice(0, half)) * low.count + low.fromDigits(digits.slice(half)),
    };
  }
  return {
    count: radixes.reduce((count, radix) => count * radix, 1n),
    toDigits(value) {
      const digits = radixes.slice();
      for (let position = radixes.length - 1; position > 0; position--) {
        digits[position] = value % radixes[position]!;
        value /= radixes[position]!;
      }
      if (digits.length > 0) digits[0] = value;
      return digits;
    },
    fromDigits: (digits) => radixes.reduce((value, radix, position) => value * radix + digits[position]!, 0n),
  };
}

/**
 * Mixed radix for number radixes. Several digits are packed into one word that fits a double, which saves bigint
 * divisions.
 */
export function mixedRadix(radixes: readonly number[]): MixedRadix<number> {
  const wordStarts: number[] = [];
  const wordRadixes: number[] = [];
  radixes.forEach((radix, position) => {
    const combinedRadix = (wordRadixes.at(-1) ?? Infinity) * radix;
    if (combinedRadix <= Number.MAX_SAFE_INTEGER) {
      wordRadixes[wordRadixes.length - 1] = combinedRadix;
    } else {
      wordStarts.push(position);
      wordRadixes.push(radix);
    }
  });
  wordStarts.push(radixes.length);
  const words = bigMixedRadix(wordRadixes.map(BigInt));

  return {
    count: words.count,
    toDigits(value) {
      const digits = new Array<number>(radixes.length);
      words.toDigits(value).forEach((word, wordIndex) => {
        let rest = Number(word);
        for (let position = wordStarts[wordIndex + 1]! - 1; position >= wordStarts[wordIndex]!; position--) {
          const quotient = Math.floor(rest / radixes[position]!);
          digits[position] = rest - quotient * radixes[position]!;
          rest = quotient;
        }
      });
      return digits;
    },
    fromDigits: (digits) =>
      words.fromDigits(
        wordRadixes.map((_, wordIndex) => {
          let word = 0;
          for (let position = wordStarts[wordIndex]!; position < wordStarts[wordIndex + 1]!; position++)
            word = word * radixes[position]! + digits[position]!;
          return BigInt(word);
        }),
      ),
  };
}

/** The first `length` numbers of n, n − 1, n − 2, …, which are the radixes of the factorial number system. */
export function fallingRadixes(n: number, length = n): number[] {
  return Array.from({ length }, (_, position) => n - position);
}
