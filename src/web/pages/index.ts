import { accountPages } from "./account.js";
import { overviewPages } from "./bank-papers.js";
import { settingsPages } from "./bank-settings.js";
import { checkTextPage } from "./check-text.js";
import { checkPage } from "./check.js";
import { classListPage } from "./class-list.js";
import { duplicatesPage } from "./duplicates.js";
import { essaysPage } from "./essays.js";
import { examPages } from "./exam.js";
import { homePages } from "./home.js";
import { importPage } from "./import.js";
import { keysPage } from "./keys.js";
import { ledgerPages } from "./ledger.js";
import { gradebookPages } from "./gradebook.js";
import { marksPages } from "./marks.js";
import { newExamPage } from "./new-exam.js";
import { passagePages } from "./passages.js";
import { platformPages } from "./platforms.js";
import { questionPages } from "./question.js";
import { questionnairePages } from "./questionnaire.js";
import { questionsPage } from "./questions.js";
import { reviewPage } from "./review.js";
import { userPages } from "./users.js";

/** The order matters: the first page whose path matches serves the request. */
export const pages = [
  accountPages,
  homePages,
  importPage,
  overviewPages,
  classListPage,
  settingsPages,
  questionsPage,
  duplicatesPage,
  questionPages,
  passagePages,
  newExamPage,
  examPages,
  ledgerPages,
  questionnairePages,
  checkPage,
  checkTextPage,
  marksPages,
  gradebookPages,
  essaysPage,
  reviewPage,
  userPages,
  keysPage,
  platformPages,
].flat();
