// Moodle's category paths, in XML and GIFT alike. In a topic, " / " separates the levels.

/** Moodle wants every question in some category. */
const NO_TOPIC = "Default for Quizmint";

export function topicOfCategory(path: string): string | null {
  const levels = path
    .trim()
    .replace(/^\$\w+\$\/?/, "")
    .replace(/^top(?:\/(?!\/)|$)/, "")
    .replaceAll("//", "\0")
    .split("/");
  const topic = levels
    .map((level) => level.replaceAll("\0", "/").replace(/\s+/g, " ").trim())
    .filter(Boolean)
    .join(" / ");
  return topic === "" || topic === NO_TOPIC ? null : topic.slice(-200).toWellFormed();
}

export function categoryOfTopic(topic: string | null): string {
  return `$course$/top/${(topic ?? NO_TOPIC)
    .split(" / ")
    .map((level) => level.replaceAll("/", "//"))
    .join("/")}`;
}

/** Whether a category's path gives this topic back. */
export const fitsCategory = (topic: string | null) => topicOfCategory(categoryOfTopic(topic)) === topic;
