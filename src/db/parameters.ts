// Values for raw queries.

/** Numbers as one array literal, to be cast in the query. Prisma would convert a list item by item. */
export const arrayOf = (numbers: readonly (number | bigint)[]) => `{${numbers.join()}}`;

/** For LIKE ALL: each word of a text must be there, as it was typed. */
export const patternsOfWords = (text: string) =>
  text.split(/\s+/).map((word) => `%${word.replace(/[\\%_]/g, "\\$&")}%`);
