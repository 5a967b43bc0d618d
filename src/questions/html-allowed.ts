// The allowlist for rich text: structure, emphasis, tables, images and presentation MathML. It allows nothing that runs
// code or loads other resources.
import type { Schema } from "hast-util-sanitize";

const words = (list: string) => list.split(" ");

const TEXT_TAGS = words(
  "p div span br hr b strong i em u s del ins mark sub sup small code kbd samp var pre blockquote q cite abbr a img " +
    "ul ol li dl dt dd h1 h2 h3 h4 h5 h6 table caption thead tbody tfoot tr th td figure figcaption ruby rt rp bdi",
);
const MATH_TAGS = words(
  "math mrow mi mn mo ms mtext mspace mfrac msqrt mroot mstyle mpadded mphantom mfenced menclose msub msup msubsup " +
    "munder mover munderover mmultiscripts mprescripts none mtable mtr mtd",
);
const MATH_ATTRIBUTES = words(
  "display displaystyle mathvariant stretchy fence separator separators open close accent accentunder linethickness " +
    "notation columnalign width lspace rspace",
);

/** Tags that are not allowed, and whose removal changes what a question asks. */
export const MEDIA_TAGS = words("audio video iframe object embed svg canvas");

export const SANITIZE_SCHEMA: Schema = {
  tagNames: [...TEXT_TAGS, ...MATH_TAGS],
  attributes: {
    "*": ["style", ["dir", "rtl"]],
    a: ["href"],
    img: ["src", "alt", "width"],
    ol: ["start", "type"],
    td: ["colSpan", "rowSpan"],
    th: ["colSpan", "rowSpan"],
    ...Object.fromEntries(MATH_TAGS.map((tag) => [tag, MATH_ATTRIBUTES])),
  },
  protocols: { href: words("http https mailto") },
  strip: words("script style title template noscript textarea select annotation annotation-xml svg audio video iframe"),
  ancestors: {},
  clobber: [],
  required: {},
};

/**
 * Styles that can carry meaning, as in "the underlined word". Fonts and sizes are left to the page that shows the text.
 */
export const ALLOWED_STYLE =
  /^(?:font-weight:(?:bold|[6-9]00)|font-style:italic|text-decoration:(?:underline|line-through)|vertical-align:(?:sub|super)|(?:background-)?color:(?:#[\da-f]{3,6}|[a-z]{3,20}|rgb\([\d,]{5,11}\)))$/;

/** Black and dark grey colours. Editors add them to ordinary text, so they carry no meaning and are removed. */
export const DEFAULT_TEXT_COLOUR =
  /^color:(?:black|inherit|initial|windowtext|#(?:[0-4]{3}|(?:[0-4][\da-f]){3})|rgb\((?:[0-7]?\d,?){3}\))$/;

/** White and nearly white backgrounds, which text takes along when it is copied from a web page. They highlight nothing. */
export const DEFAULT_BACKGROUND =
  /^background-color:(?:white|whitesmoke|window|transparent|none|inherit|initial|unset|#(?:[ef]{3}|(?:[ef][\da-f]){3})|rgb\((?:2(?:2[4-9]|[3-5]\d),?){3}\))$/;
