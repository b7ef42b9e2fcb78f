import { detectFormat, jacksonIdsIn } from '#package/cli/formats.js';
import { openInput, verdictOn } from '#package/cli/input.js';
import type { Model } from '#package/cli/model.js';
import { UsageError } from '#package/cli/usage.js';
import { createSerializer, DecodeError } from '#package/index.js';
import type { Report } from '../protocol.js';
import { Payload } from './payload.js';
import { placeIssues } from './place.js';
import { textOf } from './text.js';

/** Reads a payload as `knotwork check` does without codecs, in the format `from` or else the detected one. */
export function inspect(
  content: string | Uint8Array,
  from: string | undefined,
): { report: Report; payload?: Payload } {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const detected = detectFormat(bytes);
  const cautions: string[] = [];
  const warn = (message: string): void => void cautions.push(message);
  // The page's policy forbids generated code.
  const model: Model = {
    serializer: createSerializer({ compile: false }),
    options: {},
    formats: {},
  };
  // The command would ask for codecs here. The page can have none, so it reads the ids as data.
  const needsType = detected === 'jackson' && jacksonIdsIn(bytes) !== 'jsog';
  const format = from ?? (needsType ? 'json' : detected);
  try {
    const input = openInput(content, format, model, { args: {}, lenient: true, warn });
    const payload = new Payload(input, model);
    const picture = payload.picture(0);
    return {
      payload,
      report: { detected, cautions, verdict: verdictOn(input), issues: [], picture },
    };
  } catch (error) {
    if (error instanceof UsageError)
      return { report: { detected, cautions, verdict: error.message, issues: [] } };
    if (!(error instanceof DecodeError)) throw error;
    const issues = placeIssues(error.issues, textOf(content));
    const verdict = issues.length === 1 ? '1 issue' : `${issues.length} issues`;
    return { report: { detected, cautions, verdict, issues } };
  }
}
