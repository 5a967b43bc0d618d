type Query = Record<string, string | number | null | undefined>;

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === null ? [] : [[name, String(value)]],
  );
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given).toString()}`;
}

export const bankPath = ({ slug }: { slug: string }, rest = "", query: Query = {}) =>
  withQuery(`/banks/${slug}${rest}`, query);
export const questionPath = (bank: { slug: string }, id: string) =>
  bankPath(bank, `/questions/${encodeURIComponent(id)}`);
export const passagePath = (bank: { slug: string }, id: string) =>
  bankPath(bank, `/passages/${encodeURIComponent(id)}`);
export const paperPath = (code: string) => `/questionnaires/${code}`;
export const imagePathsUnder = (path: string) => (name: string) => `${path}/images/${encodeURIComponent(name)}`;
