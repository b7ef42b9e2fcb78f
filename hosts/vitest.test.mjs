import { afterEach, expect, test, vi } from 'vitest';
import { runnerTests } from './runners.mjs';

const load = () =>
  Promise.all([import('knotwork'), import('knotwork/xml'), import('knotwork/dialects')]);
runnerTests({ test, expect, afterEach }, vi, load);
