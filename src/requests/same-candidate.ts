// Decides which earlier papers are a candidate's, when the papers and the request may know different things about them.
import {
  createPersonFinder,
  foldEmail,
  fromCandidateFields,
  identityOf,
  type Candidate,
  type CandidateFields,
} from "./candidate.js";

export interface EarlierPapers<Paper> {
  certain: Paper[];
  /**
   * These have the candidate's name, or an email that several candidates share, and nothing that says whether they are
   * this candidate's. An example is a paper for the plain name "Ada", when the request has Ada with an id.
   */
  possible: Paper[];
}

/** Which of an id and an email a candidate has, as two bits. Two candidates with no common bit cannot be compared. */
const knownFields = ({ id, email }: Candidate) => (id === undefined ? 0 : 1) + (email === undefined ? 0 : 2);

function keysOf({ name, email }: Candidate, fields: number): string[] {
  return [`${fields} name ${name}`, ...(email === undefined ? [] : [`${fields} email ${foldEmail(email)}`])];
}

/** The keys of the papers that may be this candidate's: an id overrules an email, and either overrules a name. */
function possibleKeysOf(candidate: Candidate): string[] {
  return [0, 1, 2, 3].flatMap((fields) => {
    const common = fields & knownFields(candidate);
    const [byName, ...byEmail] = keysOf(candidate, fields);
    return common === 0 ? byName! : common === 2 ? byEmail : [];
  });
}

/** Sorts out the papers by the `identityOf` each candidate. A paper that is certainly one's is not possibly another's. */
export function matchEarlierPapers<Paper extends CandidateFields>(
  candidates: readonly Candidate[],
  papers: readonly Paper[],
): Map<string, EarlierPapers<Paper>> {
  const holders = papers.map((paper) => fromCandidateFields(paper));
  const personOf = createPersonFinder([...candidates, ...holders]);
  const listed = new Set(candidates.map(personOf));
  const papersByKey = new Map<string, Paper[]>();
  for (const [i, holder] of holders.entries())
    for (const key of listed.has(personOf(holder)) ? [personOf(holder)] : keysOf(holder, knownFields(holder)))
      if (!papersByKey.get(key)?.push(papers[i]!)) papersByKey.set(key, [papers[i]!]);
  return new Map(
    candidates.map((candidate) => [
      identityOf(candidate),
      {
        certain: papersByKey.get(personOf(candidate)) ?? [],
        possible: possibleKeysOf(candidate).flatMap((key) => papersByKey.get(key) ?? []),
      },
    ]),
  );
}
