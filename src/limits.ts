export const LIMITS = {
  questionsPerBank: 100_000,
  questionsPerQuestionnaire: 500,
  questionnairesPerRequest: 10_000,
  /** The questions on all the earlier papers that an exam's rules hold in memory. */
  questionsComparedByRules: 10_000_000,
  papersPerLedgerImport: 100_000,
  /** A response sheet may list absent candidates too, whose rows have no answers. */
  rowsPerResponseSheet: 200_000,
  /** For JSON, XML and HTML. */
  nestingDepth: 200,
  uploadBytes: 50 * 1024 * 1024,
  unpackedBytes: 250 * 1024 * 1024,
  jsonBytes: 10 * 1024 * 1024,
  /** Choices are labelled with the letters A to Z. */
  choicesPerQuestion: 26,
  /** The length of a text that is checked or registered as a paper. */
  checkedCharacters: 300_000,
  /** The largest response sheet takes over ten minutes on a slow machine. */
  transactionMinutes: 60,
  itemsPerPage: 1_000,
} as const;
