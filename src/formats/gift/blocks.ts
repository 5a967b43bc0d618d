// Finds where GIFT's questions begin and end. People leave out the blank line between two, and put them inside one.

export interface Block {
  line: number;
  comments: string[];
  lines: string[];
  /** Set for a line "$CATEGORY:". */
  category?: string;
  /** Set when a blank line in the stem was taken for a paragraph break, where it could have ended a description. */
  isJoined?: boolean;
}

/** The text with each escape blanked out, so that what is left of the special characters counts, at the same places. */
export const masked = (text: string) => text.replace(/\\[\\:#={}~n]/g, "\u0001\u0001");

/** A brace that opens answers, and not a group of LaTeX, as in \vec{F}. */
const ANSWERS_OPEN = /\{(?=\s*[=~#])|(?<!\\[a-z]{1,20}|[^_]_|[\^}])\{(?=\s*(?:$|\}|(?:T|F|TRUE|FALSE)\s*(?:$|[#}])))/i;

/** Where the next list of answers opens and closes. `end` is −1 if it never closes. */
export function findAnswers(mask: string, from = 0): { start: number; end: number } | undefined {
  const opening = new RegExp(ANSWERS_OPEN, "gi");
  opening.lastIndex = from;
  const start = opening.exec(mask)?.index;
  if (start === undefined) return undefined;
  let end = start;
  for (let depth = 0; end < mask.length; end++) {
    depth += Number(mask[end] === "{") - Number(mask[end] === "}");
    if (depth === 0) return { start, end };
  }
  return { start, end: -1 };
}

export const looksLikeGift = (text: string) =>
  /^\s*(?:::|\$CATEGORY:|\/\/ quizmint \{)/m.test(text) || ANSWERS_OPEN.test(masked(text));

export function splitBlocks(text: string): Block[] {
  const blocks: Block[] = [];
  let comments: string[] = [];
  /** The question being read: in its stem, in its answers, or past them. */
  let open: { block: Block; state: "stem" | "answers" | "tail"; depth: number; answersEnd: number } | undefined;
  let afterGap = false;

  function begin(line: number, lines: string[] = []) {
    blocks.push({ line, comments, lines });
    comments = [];
    return { block: blocks.at(-1)!, state: "stem" as const, depth: 0, answersEnd: 0 };
  }

  for (const [place, raw] of text.split("\n").entries()) {
    const content = raw.trim();
    const mask = masked(content);
    const opens = ANSWERS_OPEN.test(mask);
    if (content === "") {
      afterGap = true;
      continue;
    }
    if (content.startsWith("//")) {
      const isWithin = open && (open.state === "answers" || (open.state === "stem" && !afterGap));
      if (!isWithin) open = undefined;
      (open?.block.comments ?? comments).push(content.slice(2));
      // A question that GIFT cannot hold is all in its comment.
      if (content.startsWith('// quizmint {"whole"')) begin(place + 1);
      continue;
    }
    if (/^\$CATEGORY:/i.test(content)) {
      begin(place + 1).block.category = content.slice("$CATEGORY:".length);
      open = undefined;
      continue;
    }

    if (open && mask.startsWith("::")) open = undefined;
    else if (open?.state === "tail" && opens && !afterGap) {
      const stem = open.block.lines.splice(open.answersEnd);
      open = begin(place + 1 - stem.length, stem);
    } else if (open && afterGap) {
      const [first = "", ...rest] = open.block.lines;
      const hasOnlyTitle = rest.length === 0 && /^::.*::\s*(?:\[\w+\])?$/.test(first);
      const goesOn =
        open.state === "stem" ? mask.startsWith("{") || first.startsWith("::") : open.state === "answers" && !opens;
      if (goesOn && open.state === "stem" && !hasOnlyTitle && !mask.startsWith("{")) open.block.isJoined = true;
      if (goesOn) open.block.lines.push("");
      else open = undefined;
    }
    open ??= begin(place + 1);
    afterGap = false;
    // Markdown breaks a line at two spaces.
    open.block.lines.push(raw.trimStart());

    if (open.state === "stem" && opens) open.state = "answers";
    if (open.state !== "answers") continue;
    const counted = open.depth === 0 ? mask.slice(mask.search(ANSWERS_OPEN)) : mask;
    open.depth += counted.split("{").length - counted.split("}").length;
    if (open.depth <= 0) open = { ...open, state: "tail", answersEnd: open.block.lines.length };
  }
  return blocks;
}
