/* Finds the programs that tests need and Debian lacks. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const cache = resolve('node_modules/.cache/conda');

/**
 * The path that an environment variable gives. Without one, it is that of `file` in a package of
 * conda-forge, which micromamba installs the first time.
 */
export function program({ variable, name, version, file }) {
  const given = process.env[variable];
  if (given) {
    if (!existsSync(given)) throw new Error(`${variable} is ${given}, which does not exist.`);
    return resolve(given);
  }
  const prefix = join(cache, `${name}-${version}`);
  const path = join(prefix, file);
  if (existsSync(path)) return path;
  if (spawnSync('micromamba', ['--version']).error)
    throw new Error(`Set ${variable} to the program of ${name} ${version}, or install micromamba.`);

  // The suites of both engines may get here at once, so only a whole install is moved into place.
  mkdirSync(cache, { recursive: true });
  const staging = mkdtempSync(`${prefix}-`);
  try {
    const to = ['-p', join(staging, 'env'), '--relocate-prefix', prefix];
    const from = ['--override-channels', '-c', 'conda-forge'];
    execFileSync('micromamba', ['create', '-qy', ...to, ...from, `${name}=${version}`], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    renameSync(join(staging, 'env'), prefix);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return path;
}
