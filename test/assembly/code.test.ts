import { drawCode, parseCode } from "../../src/assembly/code.js";
import { seeded, upTo } from "../support/random.js";

const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

test.each([1, 1023, 1024, 5_000_000])("a code carries the bank %i", (bankId) => {
  const code = drawCode(bankId, seeded(bankId));
  expect(parseCode(code)).toEqual({ code, bankId });
});

test("a code may be typed in any case, without dashes, and with O for 0 and I or l for 1", () => {
  for (const typed of ["01fd qhbc dadv", "OIFDQHBCDADV", "olfd–qhbc–dadv"]) {
    expect(parseCode(typed)).toEqual({ code: "01FD-QHBC-DADV", bankId: 1 });
  }
});

test("every wrong character and every exchange of two characters is caught", () => {
  const random = seeded(1);
  for (const bankId of [1, 77, 900]) {
    const code = [...drawCode(bankId, random).replaceAll("-", "")];
    const typos = upTo(code.length).flatMap((i) => [
      ...[...ALPHABET].map((other) => code.with(i, other)),
      ...upTo(i).map((j) => code.with(i, code[j]).with(j, code[i])),
    ]);
    for (const typo of typos.map((characters) => characters.join(""))) {
      if (typo !== code.join("")) expect(() => parseCode(typo)).toThrow("is mistyped");
    }
  }
});

test.each(["", "01FD", "01FD-QHBC-DAD!"])("%j is no code", (typed) => {
  expect(() => parseCode(typed)).toThrow("is not a code");
});
