import MarkdownIt from "markdown-it";

const MAX_FORMULA_LENGTH = 4000;

const FORMULA =
  /^(?:\$\$[^$]+\$\$|\\\((?:\\[^()]|[^\\])+\\\)|\\\[(?=[^\]]*[\\^_=][^\]])(?:\\[^[\]]|[^\\])+\\\]|\$[^\s$][^$\n]*(?<!\s)\$(?!\w))/;

export const markdown = new MarkdownIt({ html: true });

export type Token = ReturnType<typeof markdown.parse>[number];

// A LaTeX formula stays as it was typed. Markdown would take its backslashes for escapes, and "*" or "_" for emphasis.
markdown.inline.ruler.before("escape", "formula", (state, isSilent) => {
  const { src, pos, posMax } = state;
  if (src[pos] !== "$" && src[pos] !== "\\") return false;
  const formula = FORMULA.exec(src.slice(pos, Math.min(posMax, pos + MAX_FORMULA_LENGTH)))?.[0];
  if (formula === undefined || formula.includes("`")) return false;
  if (!isSilent) state.pending += formula.replaceAll("\n", " ");
  state.pos += formula.length;
  return true;
});
