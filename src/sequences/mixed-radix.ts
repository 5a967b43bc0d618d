/** Converts between an integer and its digits, the last place fastest. Neither direction checks its input. */
export interface MixedRadix<Digit> {
  readonly count: bigint;
  readonly toDigits: (value: bigint) => Digit[];
  readonly fromDigits: (digits: readonly Digit[]) => bigint;
}

/** Up to this many places, dividing them off one by one is faster than halving. */
const SHORT = 12;

/** Mixed radix for bigint radixes. Long numbers are split in halves, which keeps the cost below quadratic. */
export function bigMixedRadix(radixes: readonly bigint[]): MixedRadix<bigint> {
  if (radixes.length > SHORT) {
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
      for (let place = radixes.length - 1; place > 0; place--) {
        digits[place] = value % radixes[place]!;
        value /= radixes[place]!;
      }
      if (digits.length > 0) digits[0] = value;
      return digits;
    },
    fromDigits: (digits) => radixes.reduce((value, radix, place) => value * radix + digits[place]!, 0n),
  };
}

/** Mixed radix for number radixes. Places are packed into words that a double holds, to spare bigint divisions. */
export function mixedRadix(radixes: readonly number[]): MixedRadix<number> {
  const starts: number[] = [];
  const sizes: number[] = [];
  radixes.forEach((radix, place) => {
    const grown = (sizes.at(-1) ?? Infinity) * radix;
    if (grown <= Number.MAX_SAFE_INTEGER) {
      sizes[sizes.length - 1] = grown;
    } else {
      starts.push(place);
      sizes.push(radix);
    }
  });
  starts.push(radixes.length);
  const words = bigMixedRadix(sizes.map(BigInt));

  return {
    count: words.count,
    toDigits(value) {
      const digits = new Array<number>(radixes.length);
      words.toDigits(value).forEach((word, w) => {
        let rest = Number(word);
        for (let place = starts[w + 1]! - 1; place >= starts[w]!; place--) {
          const quotient = Math.floor(rest / radixes[place]!);
          digits[place] = rest - quotient * radixes[place]!;
          rest = quotient;
        }
      });
      return digits;
    },
    fromDigits: (digits) =>
      words.fromDigits(
        sizes.map((_, w) => {
          let word = 0;
          for (let place = starts[w]!; place < starts[w + 1]!; place++) word = word * radixes[place]! + digits[place]!;
          return BigInt(word);
        }),
      ),
  };
}

/** n, n − 1, …, as many as `length`: the radixes of the factorial number system. */
export function fallingRadixes(n: number, length = n): number[] {
  return Array.from({ length }, (_, place) => n - place);
}
