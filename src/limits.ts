export const LIMITS = {
  questionsPerBank: 100_000,
  questionsPerQuestionnaire: 500,
  questionnairesPerRequest: 10_000,
  uploadBytes: 50 * 1024 * 1024,
  unpackedBytes: 250 * 1024 * 1024,
  jsonBytes: 10 * 1024 * 1024,
  /** One for each letter that can label it. */
  choicesPerQuestion: 26,
  itemsPerPage: 1_000,
} as const;
