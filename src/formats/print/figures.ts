import { imageSize } from "../images/image-size.js";

/** Enough of a file, in base64, to get past a photograph's metadata to its size. */
const HEADER_LENGTH = 200_000;
/** In pixels. A wider figure would be less than half its size in one of two columns. */
const NEEDS_WHOLE_PAGE = 600;

/** Gives each embedded image its height as --height, so that the paper's CSS does not shrink it until it is unreadable. */
export function addImageSizes(html: string): string {
  return html.replace(/<img src="data:[^",]{0,40},([^"]*)"/g, (start, base64: string) => {
    const size = imageSize(Buffer.from(base64.slice(0, HEADER_LENGTH), "base64"));
    if (!size) return start;
    return `${start} style="--height:${Math.round(size.height)}px"${size.width > NEEDS_WHOLE_PAGE ? ' class="wide"' : ""}`;
  });
}
