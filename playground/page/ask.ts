import type { Calls, Reply, Request } from '../protocol.js';

const worker = new Worker('worker.js', { type: 'module' });
const waiting: ((reply: Reply) => void)[] = [];
let failure: Reply | undefined;

worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => waiting.shift()!(data));
worker.addEventListener('error', () => {
  failure = { error: 'The worker has stopped. Reload the page.' };
  for (const settle of waiting.splice(0)) settle(failure);
});

/** Has the worker do something. The page is marked as busy for as long as any answer is awaited. */
export async function ask<N extends keyof Calls>(
  name: N,
  ...args: Parameters<Calls[N]>
): Promise<ReturnType<Calls[N]>> {
  const main = document.querySelector('main')!;
  main.ariaBusy = 'true';
  worker.postMessage({ name, args } satisfies Request);
  const reply = failure ?? (await new Promise<Reply>((settle) => waiting.push(settle)));
  main.ariaBusy = String(waiting.length > 0);
  if ('error' in reply) throw new Error(reply.error);
  return reply.result as ReturnType<Calls[N]>;
}

/** Tells which of several overlapping tasks began last, so that the others can drop their results. */
export class Turns {
  #latest = 0;

  /** Ends the turn before, and returns a test of whether the new one still lasts. */
  take(): () => boolean {
    const turn = ++this.#latest;
    return () => turn === this.#latest;
  }
}
