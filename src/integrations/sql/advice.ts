import type { DecodeError, EncodeError, Issue } from '../../index.js';

/** An error whose issues end in advice of an ORM's own, in place of any that speaks of `select()`. */
export function advised<E extends DecodeError | EncodeError>(error: E, advice: string): E {
  const issues = error.issues.map((issue) => {
    const reason = issue.message.replace(/ Read the column [^.]*select\(\)[^.]*\./, '');
    return { ...issue, message: `${reason.replace(/\.$/, '')}. ${advice}` };
  });
  return new (error.constructor as new (issues: Issue[]) => E)(issues);
}
