import * as k from '../../index.js';
import { type Answer, negotiated } from './answer.js';
import { best, formatFor, type Offer } from './negotiate.js';

/** An issue as a client sees it. */
export interface ProblemIssue {
  /** An `IssueCode`, or one of your own. */
  readonly code: string;
  readonly path: string;
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

/** A problem document of RFC 9457, with `issues` as its one extension. */
export interface Problem {
  readonly type?: string;
  readonly title?: string;
  readonly status: number;
  readonly detail?: string;
  readonly instance?: string;
  readonly issues?: readonly ProblemIssue[];
}

/** A problem from another service, which may have any extension members. */
export type ReceivedProblem = Problem & { readonly [extension: string]: unknown };

const TITLES: Readonly<Record<number, string>> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

const text = k.optional(k.string);
const integer = k.optional(k.integer);
const Issue = k.object(
  { code: k.string, path: k.string, message: k.string, line: integer, column: integer },
  { name: 'ProblemIssue' },
);

/** The XML names are those of the RFC's appendix B. */
const MEMBERS = {
  type: text,
  title: text,
  status: integer,
  detail: text,
  instance: text,
  issues: k.field(k.optional(k.array(Issue)), { xml: { item: 'i' } }),
};
const ROOT = { xml: { name: 'problem', namespace: 'urn:ietf:rfc:7807' } };
const Document = k.object(MEMBERS, { ...ROOT, name: 'Problem' });
const SINGLE_MEMBERS = Object.entries(MEMBERS).map(([name, type]) =>
  k.object({ [name]: type }, ROOT),
);

/** The service's own serializer will not do: its naming and its limits would apply. */
const documents = k.createSerializer({ compile: false });

/** The shape of the problem documents that are sent. */
export function describeProblem(): k.Description {
  return documents.describe(Document);
}

/** A problem with the defaults of its `type` and `title`. */
export function completed(problem: Problem): Problem {
  return { type: 'about:blank', title: TITLES[problem.status], ...problem };
}

/** Writes a problem as XML for a client that prefers it, and otherwise as JSON, acceptable or not. */
export function writeProblem(
  problem: Problem,
  formats: readonly k.Format[],
  accept?: string,
  headers?: HeadersInit,
): Answer {
  const json: Offer = { format: k.jsonFormat, mediaType: 'application/problem+json' };
  const xml = formatFor(formats, 'application/xml');
  const offers = xml ? [json, { format: xml, mediaType: 'application/problem+xml' }] : [json];
  if (xml === formats[0]) offers.reverse();
  const { format, mediaType } = best(offers, accept) ?? json;
  const body = documents.encode(
    { ...problem, issues: problem.issues && [...problem.issues] },
    { type: Document, format, references: 'none' },
  );
  return { ...negotiated(problem.status, new Headers(headers), mediaType, body), isProblem: true };
}

/** The data of a body that is JSON, whatever its media type says. Otherwise it is the text. */
export function readErrorBody(bytes: Uint8Array, encoding: string | undefined): unknown {
  const json = documents.safeDecode(bytes, { type: k.json, encoding });
  if (json.ok) return json.value;
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

/**
 * Reads a problem document: JSON that `readErrorBody` has parsed, or else `xml`. A member of the wrong
 * type is left out, as the RFC asks.
 */
export function readProblem(
  body: unknown,
  status: number,
  xml: k.Format | undefined,
): ReceivedProblem | undefined {
  function read(type: k.SomeType): object | undefined {
    try {
      const value: unknown = xml
        ? documents.decode(body as string, { type, format: xml })
        : documents.fromWire(known, { type });
      return value as object;
    } catch (error) {
      if (error instanceof k.DecodeError) return undefined;
      throw error;
    }
  }
  const all = xml ? read(k.record(k.any)) : body;
  if (typeof all !== 'object' || !all || Array.isArray(all)) return undefined;
  const entries = Object.entries(all);
  const known = Object.fromEntries(entries.filter(([name]) => Object.hasOwn(MEMBERS, name)));
  const extensions = Object.fromEntries(entries.filter(([name]) => !Object.hasOwn(MEMBERS, name)));
  const members = read(Document) ?? (Object.assign({}, ...SINGLE_MEMBERS.map(read)) as object);
  return { status, ...members, ...extensions };
}

/** Issues without their causes, the messages that were taken from those, and advice for the programmer. */
export function publicIssues(
  issues: readonly k.Issue[],
  explain?: (cause: unknown) => string | undefined,
): ProblemIssue[] {
  return issues.map((issue) => {
    const { code, path, line, column } = issue;
    const message =
      'cause' in issue
        ? `${explain?.(issue.cause) ?? 'Invalid value'} at ${path}`
        : withoutAdvice(issue);
    return { code, path, message, ...(line !== undefined && { line, column }) };
  });
}

/** Advice that tells the sender what to send. Any other speaks of our options, types or limits. */
const FOR_THE_SENDER = /^(Leave it out\.|Send )/;

/** A message is a reason, the place, and then maybe a sentence of advice. */
function withoutAdvice({ message, path }: k.Issue): string {
  const literal = path.slice(0, 200).replace(/\W/g, '\\$&');
  const place = new RegExp(`at (${literal}…?|line \\d+, column \\d+)\\. `).exec(message);
  const end = place ? place.index + place[0].length : message.length;
  return !place || FOR_THE_SENDER.test(message.slice(end)) ? message : message.slice(0, end - 2);
}
