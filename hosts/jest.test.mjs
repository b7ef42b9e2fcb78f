import { createRequire } from 'node:module';
import { afterEach, expect, jest, test } from '@jest/globals';
import { runnerTests } from './runners.mjs';

// Most Jest projects load packages with `require`.
const require = createRequire(import.meta.url);
const load = () => ['knotwork', 'knotwork/xml', 'knotwork/dialects'].map((name) => require(name));
runnerTests({ test, expect, afterEach }, jest, load);
