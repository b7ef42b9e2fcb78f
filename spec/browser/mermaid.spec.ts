import { execFileSync } from 'node:child_process';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { launchChromium } from '../support/chromium.js';
import { seeded } from '../support/random.js';

const WORDS = [
  ...[
    'direction TB',
    'direction  LR',
    'style:fill',
    'classDef a:#f',
    'fa:fa-car',
    'fab:fa-x',
    'end',
    'click n0',
  ],
  ...[
    '1. ',
    '- ',
    '---',
    '# ',
    '**b**',
    '_i_',
    '`c`',
    '[a]: b',
    '[a](b)',
    '$$x$$',
    'www.a.org',
    'http://a.org',
    'a@b.org',
  ],
  ...[
    '<b>',
    '&amp;',
    '#35;',
    '%%',
    '%%{init:{}}%%',
    'accTitle: x',
    '-->',
    '"',
    '\\n',
    '|',
    ';',
    ':',
    ' ',
    'a',
  ],
];

test('Mermaid shows the text of a payload as it is', async () => {
  const next = seeded(1);
  const phrase = () => [0, 1, 2].map(() => WORDS[next(WORDS.length)]).join('');
  const keys = [...new Set([...WORDS, ...Array.from({ length: 150 }, phrase)])].filter(
    (key) => key.trim() && key.length < 50,
  );
  const input = JSON.stringify(Object.fromEntries(keys.map((key) => [key, { [key]: 1 }])));
  const command = ['dist/node/knotwork.js', 'graph', '--from', 'plain-json', '--max-nodes', '500'];
  const diagram = execFileSync(process.execPath, command, { input, encoding: 'utf8' });

  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ path: 'node_modules/mermaid/dist/mermaid.min.js' });
    const [edges, nodes, others] = (await page.evaluate(`(async () => {
      document.body.innerHTML = (await mermaid.render('g', ${JSON.stringify(diagram)})).svg;
      const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);
      return [texts('span.edgeLabel'), texts('span.nodeLabel'), texts('foreignObject :not(div, span, p, br)')];
    })()`)) as string[][];
    const shown = (texts: string[]) =>
      texts.map((text) => text.replaceAll('\u2060', '').replace(/\s+/g, ' ').trim()).sort();
    assert.equal(shown(edges), shown(keys));
    assert.equal(shown(nodes), shown(['Object', ...keys.map((key) => `Object${key}: 1`)]));
    assert.equal(others, []);
  } finally {
    await browser.close();
  }
});

test.run();
