import type { Format } from '../../../index.js';
import { parsePairs } from './pairs.js';
import { QueryReader } from './read.js';
import { writeQuery } from './write.js';

/**
 * Query strings and the bodies of forms, such as `page=2&tag=a&tag=b&price[max]=5`. The declared type
 * says what each text means, and which keys are lists.
 */
export const queryString: Format = {
  mediaType: 'application/x-www-form-urlencoded',
  tree: true,
  read: (text, context) =>
    new QueryReader(context).document(parsePairs(text, context.limits.maxObjects)),
  write: writeQuery,
};
