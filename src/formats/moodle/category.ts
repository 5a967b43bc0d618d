// Converts between topics and Moodle's category paths, which Moodle XML and GIFT both use. The path
// "$course$/top/Physics/Waves" is the topic "Physics / Waves".

/** Moodle requires a category for every question, so questions without a topic get this one. */
const DEFAULT_CATEGORY = "Default for Quizmint";

export function categoryToTopic(path: string): string | null {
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
  return topic === "" || topic === DEFAULT_CATEGORY ? null : topic.slice(-200).toWellFormed();
}

export function topicToCategory(topic: string | null): string {
  return `$course$/top/${(topic ?? DEFAULT_CATEGORY)
    .split(" / ")
    .map((level) => level.replaceAll("/", "//"))
    .join("/")}`;
}

/** Whether a topic stays the same when it is exported as a category and imported again. */
export const topicSurvivesAsCategory = (topic: string | null) => categoryToTopic(topicToCategory(topic)) === topic;
