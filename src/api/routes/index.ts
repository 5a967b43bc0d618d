import { bankRoutes } from "./banks.js";
import { checkRoutes } from "./checks.js";
import { classListRoutes } from "./class-lists.js";
import { examRoutes } from "./exams.js";
import { keyRoutes } from "./keys.js";
import { ledgerRoutes } from "./ledger.js";
import { markRoutes } from "./marks.js";
import { paperRoutes } from "./papers.js";
import { passageRoutes } from "./passages.js";
import { platformRoutes } from "./platforms.js";
import { questionnaireRoutes } from "./questionnaires.js";
import { questionRoutes } from "./questions.js";
import { regradeRoutes } from "./regrades.js";
import { sequenceRoutes } from "./sequences.js";

export const routesByTag = {
  Banks: bankRoutes,
  Questions: [...questionRoutes, ...passageRoutes],
  Exams: examRoutes,
  Questionnaires: [...questionnaireRoutes, ...classListRoutes],
  Ledger: ledgerRoutes,
  Checks: checkRoutes,
  Papers: paperRoutes,
  Marks: [...markRoutes, ...regradeRoutes],
  Keys: keyRoutes,
  Platforms: platformRoutes,
  Sequences: sequenceRoutes,
};

export const routes = Object.values(routesByTag).flat();
