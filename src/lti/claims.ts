// The names that the LTI specifications give to claims, scopes and media types.
const SPEC = "https://purl.imsglobal.org/spec";

export const CLAIM = {
  messageType: `${SPEC}/lti/claim/message_type`,
  version: `${SPEC}/lti/claim/version`,
  deployment: `${SPEC}/lti/claim/deployment_id`,
  roles: `${SPEC}/lti/claim/roles`,
  resourceLink: `${SPEC}/lti/claim/resource_link`,
  custom: `${SPEC}/lti/claim/custom`,
  lis: `${SPEC}/lti/claim/lis`,
  presentation: `${SPEC}/lti/claim/launch_presentation`,
  grades: `${SPEC}/lti-ags/claim/endpoint`,
  roster: `${SPEC}/lti-nrps/claim/namesroleservice`,
  linking: `${SPEC}/lti-dl/claim/deep_linking_settings`,
  items: `${SPEC}/lti-dl/claim/content_items`,
  data: `${SPEC}/lti-dl/claim/data`,
  tool: `${SPEC}/lti-tool-configuration`,
} as const;

export const SCOPE = {
  score: `${SPEC}/lti-ags/scope/score`,
  roster: `${SPEC}/lti-nrps/scope/contextmembership.readonly`,
} as const;

export const MEDIA_TYPE = {
  score: "application/vnd.ims.lis.v1.score+json",
  roster: "application/vnd.ims.lti-nrps.v2.membershipcontainer+json",
} as const;

const LIS = "http://purl.imsglobal.org/vocab/lis/v2/";

/**
 * Maps LTI roles to a Quizmint role. An "Instructor" role counts only if it is a role in the course, because an
 * instructor of the institution may be a student in this course.
 */
export function findLtiRole(roles: readonly string[]): "instructor" | "student" | undefined {
  const has = (pattern: RegExp) => roles.some((role) => pattern.test(role.replace(LIS, "")));
  if (has(/^(?:membership[#/])?(?:Instructor|ContentDeveloper|Administrator)(?:#|$)/)) return "instructor";
  if (has(/^(?:membership[#/])?Learner(?:#|$)/)) return "student";
  return has(/^(?:institution|system)\/person#Administrator$/) ? "instructor" : undefined;
}
