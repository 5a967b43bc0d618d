// Builds parameter values for raw SQL queries.

/**
 * Formats numbers as one array literal, which the query must cast. Prisma is slower, as it converts each item by
 * itself.
 */
export const toArrayLiteral = (numbers: readonly (number | bigint)[]) => `{${numbers.join()}}`;

/** Builds the patterns for a LIKE ALL that matches texts with every one of these words. Wildcards are escaped. */
export const toLikePatterns = (text: string) => text.split(/\s+/).map((word) => `%${word.replace(/[\\%_]/g, "\\$&")}%`);
