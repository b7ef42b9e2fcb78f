import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** Starts the Chromium that is on `PATH`, or in `CHROMIUM`. */
export function launchChromium(): Promise<Browser> {
  const onPath = process.env.PATH!.split(delimiter).map((folder) => join(folder, 'chromium'));
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath.find(existsSync),
    args: ['--disable-gpu', '--disable-quic'],
  });
}
