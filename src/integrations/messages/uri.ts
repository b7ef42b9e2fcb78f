/** The characters of a URI that are no delimiters of its parts, and an escape. */
const PLAIN = String.raw`(?:[\w\-.~!$&'()*+,;=]|%[\dA-Fa-f]{2})`;
const AUTHORITY = String.raw`//(?:(?:${PLAIN}|:)*@)?(?:\[[\dA-Fa-f:.]+\]|${PLAIN}*)(?::\d*)?(?=[/?#]|$)`;
const SCHEME = /^[A-Za-z][A-Za-z\d+.-]*:/;

/** RFC 3986's URI-reference. Without a scheme, the first segment can have no colon. */
const REFERENCE = new RegExp(
  `^(?:${SCHEME.source.slice(1)}|(?![^/?#]*:))(?:${AUTHORITY}|(?!//))(?:${PLAIN}|[:@/?])*(?:#(?:${PLAIN}|[:@/?])*)?$`,
);

/** Text as a URI reference, with no more of it percent-encoded than has to be. */
export function asUriReference(text: string): string {
  const mended = text.replace(
    /[^\w\-.~!$&'()*+,;=:@/?#[\]%]+|%(?![\da-f]{2})/gi,
    encodeURIComponent,
  );
  return REFERENCE.test(mended) ? mended : encodeURIComponent(text);
}

/** Whether a URI reference has a scheme. */
export function isAbsolute(reference: string): boolean {
  return SCHEME.test(reference);
}
