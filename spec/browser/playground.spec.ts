import { readFileSync } from 'node:fs';
import type { Server } from 'node:http';
import type { Browser, Page } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bundle } from '../../playground/bundle.js';
import { SAMPLES } from '../../playground/page/samples.js';
import { serve } from '../../playground/serve.js';
import { launchChromium } from '../support/chromium.js';

/** Cytoscape draws on a canvas, and keeps its instance on the container. */
const CY = `document.querySelector('#graph')._cyreg.cy`;

let built: Awaited<ReturnType<typeof bundle>>;
let server: Server;
let url: string;
let browser: Browser;

test.before(async () => {
  built = await bundle();
  ({ server, url } = await serve(built.files, 0));
  browser = await launchChromium();
});
test.after(async () => {
  await browser?.close();
  server?.close();
});

/** A test on a fresh page. It also fails on any error, breach of the policy or foreign request. */
function pageTest(name: string, body: (page: Page) => Promise<void>): void {
  test(name, async () => {
    const context = await browser.newContext({
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const own = ['', ...built.files.keys()].map((file) => `GET ${url}${file}`);
    const requests: string[] = [];
    const errors: string[] = [];
    context.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
    context.on('weberror', (error) => errors.push(error.error().message));
    context.on('console', (entry) => entry.type() === 'error' && errors.push(entry.text()));
    try {
      const page = await context.newPage();
      await page.goto(url);
      await settled(page);
      await body(page);
    } finally {
      await context.close();
    }
    assert.equal(errors, []);
    assert.ok(requests.includes(`GET ${url}page.js`));
    assert.equal(
      requests.filter((request) => !own.includes(request)),
      [],
    );
  });
}

async function settled(page: Page): Promise<void> {
  await page.waitForSelector('main[aria-busy=false] #from:has-text("Detected")');
}

async function choose(page: Page, menu: string, value: string): Promise<void> {
  await page.selectOption(menu, value);
  await settled(page);
}

async function paste(page: Page, text: string): Promise<void> {
  await page.click('#clear');
  await page.evaluate((each) => navigator.clipboard.writeText(each), text);
  await page.press('#payload', 'ControlOrMeta+V');
  await settled(page);
}

async function drop(page: Page, content: string | Buffer): Promise<void> {
  await page.click('#clear');
  const dataTransfer = await page.evaluateHandle(
    (given) => {
      const transfer = new DataTransfer();
      if (typeof given === 'string') transfer.setData('text/plain', given);
      else transfer.items.add(new File([new Uint8Array(given)], 'payload'));
      return transfer;
    },
    typeof content === 'string' ? content : [...content],
  );
  await page.dispatchEvent('#graph', 'drop', { dataTransfer });
  await settled(page);
}

function texts(page: Page, selector: string): Promise<string[]> {
  return page.locator(selector).allTextContents();
}

function labels(page: Page, selector: string): Promise<string[]> {
  return page.evaluate(`${CY}.$('${selector}').map((each) => each.data('label'))`);
}

/** Clicks each issue, and gives its position and the text that this selects. */
async function places(page: Page): Promise<string[]> {
  const found: string[] = [];
  for (const issue of await page.locator('#issues button').all()) {
    await issue.click();
    const selected = await page.$eval('#payload:focus', (area: HTMLTextAreaElement) =>
      area.value.slice(area.selectionStart, area.selectionEnd),
    );
    found.push(`${await issue.locator('.position').textContent()} ${selected}`);
  }
  return found;
}

function fiveMegabytes(lastShop: string): string {
  const orders = Array.from({ length: 50_000 }, (_, number) => ({
    $type: 'Order',
    number,
    note: 'Leave it at the door, behind the flowers',
    shop: { $ref: number === 49_999 ? lastShop : '1' },
  }));
  const text = JSON.stringify({ $id: '1', $type: 'Shop', orders });
  assert.ok(text.length > 5_000_000);
  return text;
}

test('it is made from the built package, with the code of the command', () => {
  for (const name of ['input', 'convert', 'formats', 'picture', 'draw'])
    assert.ok(built.inputs.includes(`dist/esm/cli/${name}.js`), name);
  assert.equal(
    built.inputs.filter((path) => path.startsWith('src/')),
    [],
  );
});

test('it serves only its own files, on loopback, and allows no connections', async () => {
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+\/$/);
  for (const file of built.files.keys()) {
    const { headers } = await fetch(url + file, { method: 'HEAD' });
    assert.match(headers.get('content-security-policy')!, "default-src 'none'; connect-src 'none'");
  }
  assert.is((await fetch(`${url}package.json`)).status, 404);
});

pageTest('each sample is detected and drawn', async (page) => {
  const seen: unknown[] = [];
  for (const name of Object.keys(SAMPLES)) {
    await choose(page, '#sample', name);
    assert.is(await page.inputValue('#payload'), SAMPLES[name]);
    seen.push([
      ...(await texts(page, '#from :checked, #verdict')),
      (await labels(page, 'node')).length,
    ]);
  }
  assert.equal(seen, [
    ['Detected: json', 'No issues', 5],
    ['Detected: xml', 'No issues', 3],
    ['Detected: json', 'No issues', 2],
    ['Detected: json', '3 issues', 0],
    ['Detected: jackson', 'No issues', 2],
    ['Detected: data-contract', 'No issues', 2],
    ['Detected: xstream', 'No issues', 2],
  ]);
});

pageTest('a payload can be pasted and then edited', async (page) => {
  await paste(page, '{"name":"Ada"}');
  assert.equal(await labels(page, 'node'), ['Object\nname: "Ada"']);
  await page.keyboard.press('Backspace');
  await page.keyboard.type(',"age":36}');
  await page.waitForSelector('#fields dt:text("age")');
  assert.equal(await texts(page, '#fields dd'), ['"Ada"', '36']);
});

pageTest('a file in UTF-16, or text, can be dropped', async (page) => {
  await drop(page, Buffer.from('\ufeff<value>\r\n<name>Zoë</name></value>', 'utf16le'));
  assert.is(await page.inputValue('#payload'), '<value>\n<name>Zoë</name></value>');
  assert.equal(await texts(page, '#from :checked, #fields dd'), ['Detected: xml', '"Zoë"']);
  await drop(page, '[true]');
  assert.equal(await labels(page, 'node'), ['Array\n[0]: true']);
});

pageTest('a file that is not text is an issue', async (page) => {
  await drop(page, Buffer.from([0x22, 0xc3, 0x28, 0x22]));
  assert.equal(await texts(page, '#verdict'), ['1 issue']);
});

pageTest('the detected format can be overruled', async (page) => {
  await paste(page, '{"a":{"$ref":"#/b"}}');
  assert.equal(await texts(page, '#issues code'), ['dangling_reference']);
  await choose(page, '#from', 'plain-json');
  assert.equal(await labels(page, 'node'), ['Object', 'Object\n$ref: "#/b"']);
});

pageTest("Jackson's ids are read as data, and it says so", async (page) => {
  await paste(page, '{"@id":1,"boss":1}');
  assert.equal(await texts(page, '#from :checked'), ['Detected: jackson']);
  assert.match(await page.innerText('#verdict'), 'ids in it were not checked');
  await choose(page, '#from', 'jackson');
  assert.match(await page.innerText('#verdict'), 'Only a type tells');
});

pageTest('cycles are marked, and a shared object is not', async (page) => {
  const dashed = await page.evaluate(
    `${CY}.edges().filter((edge) => edge.style('line-style') === 'dashed').map((edge) => edge.data('label'))`,
  );
  assert.equal(dashed, ['customer ↺', 'customer ↺']);
  assert.match(await page.innerText('#graph-note'), '7 references, with 2 closing a cycle');
});

pageTest('the buttons and the wheel zoom', async (page) => {
  const zoom = (): Promise<number> => page.evaluate(`${CY}.zoom()`);
  const fitted = await zoom();
  await page.click('#zoom-in');
  assert.ok((await zoom()) > fitted);
  await page.click('#fit');
  assert.ok(Math.abs((await zoom()) - fitted) < 0.01);
  await page.press('#zoom-out', 'Enter');
  assert.ok((await zoom()) < fitted);
  const shown = await page.innerText('#zoom');
  await page.hover('#graph');
  await page.mouse.wheel(0, -300);
  await page.waitForSelector(`#zoom:not(:text-is("${shown}"))`);
});

pageTest('a click on an object, or the keyboard, shows its fields', async (page) => {
  const position: { x: number; y: number } = await page.evaluate(
    `${CY}.nodes('[label ^= "Product"]').renderedPosition()`,
  );
  await page.click('#graph', { position });
  await page.waitForSelector('#fields dt:text("cents")');
  assert.equal(await texts(page, '#fields > *'), ['name', '"Rope"', 'cents', '1250']);
  await choose(page, '#object', '0');
  await page.press('#object', 'Tab');
  await page.keyboard.press('Enter');
  await settled(page);
  assert.equal(await texts(page, '#fields dd'), ['1001', 'Customer ↺', 'Product']);
  assert.equal(await labels(page, '.picked'), ['Order\nnumber: 1001']);
});

const BAD_DATE = '{"$type":"Date","$value":"x"}';
const BAD_ELEMENT = '<d k:type="Date">x</d>';
const K = 'xmlns:k="urn:knotwork"';
const PLACES: [name: string, payload: string, places: string[]][] = [
  [
    'JSON values',
    SAMPLES['JSON with issues'],
    [
      '3:12 { "$type": "Date", "$value": "last May" }',
      '6:5 { "$id": "2", "number": 1002 }',
      '8:13 { "$type": "bigint", "$value": "many" }',
    ],
  ],
  ['JSON syntax, with CRLF', '{\r\n"a": 1,\r\n"b" 2}', ['3:5 2']],
  ['a JSON Map', `{"a b":{"$type":"Map","$values":[["k",\n${BAD_DATE}]]}}`, [`2:1 ${BAD_DATE}`]],
  ['an escaped key', `{"$id":"1","$$id":\n${BAD_DATE}}`, [`2:1 ${BAD_DATE}`]],
  [
    'JSON definitions',
    `{"$root":{"a":{"$ref":"1"}},"$defs":[{"$id":"1","d":\n${BAD_DATE}}]}`,
    [`2:1 ${BAD_DATE}`],
  ],
  ['XML syntax', '<value>\n  <a></b>\n</value>', ['2:6 <']],
  [
    'an XML reference',
    SAMPLES['A team, in XML'].replace('k:ref="2"', 'k:ref="9"'),
    ['10:7 <mentor k:ref="9"/>'],
  ],
  [
    'XML with markup in a comment and in CDATA',
    `<value ${K}><!-- <d> --><c><![CDATA[<d>]]></c>\n${BAD_ELEMENT}</value>`,
    [`2:1 ${BAD_ELEMENT}`],
  ],
  [
    'an XML Map',
    `<value ${K} k:type="Map"><entry><key>k</key>\n<value k:type="Date">x</value></entry></value>`,
    ['2:1 <value k:type="Date">x</value>'],
  ],
  [
    'XML definitions',
    `<k:graph ${K}><value><a k:ref="1"/></value><k:defs><item k:id="1">\n${BAD_ELEMENT}</item></k:defs></k:graph>`,
    [`2:1 ${BAD_ELEMENT}`],
  ],
  [
    'repeated elements',
    '<a><b><c>1</c></b><b>\n<c reference="../../x"/></b></a>',
    ['2:1 <c reference="../../x"/>'],
  ],
];

for (const [name, payload, expected] of PLACES) {
  pageTest(`an issue selects its place: ${name}`, async (page) => {
    await paste(page, payload);
    assert.equal(await places(page), expected);
  });
}

pageTest('it converts, with the cautions and refusals of the command', async (page) => {
  assert.match(await page.inputValue('#output'), '<customer k:ref="1"/>');
  await choose(page, '#to', 'plain-json');
  assert.match((await texts(page, '#refusals li'))[0], 'Expected a tree, got a cycle');
  assert.ok(await page.isDisabled('#copy'));
  await page.uncheck('#pretty');
  await paste(page, '{"tags":{"$type":"Set","$values":["a"]},"price":19.90}');
  assert.is(await page.inputValue('#output'), '{"tags":["a"],"price":19.90}');
  assert.equal(await texts(page, '.remarks li'), ['This format has no place for the types Set.']);
  await page.click('#copy');
  await page.waitForSelector('#output-note:text("Copied")');
  assert.is(await page.evaluate('navigator.clipboard.readText()'), '{"tags":["a"],"price":19.90}');
});

pageTest('markup in a payload stays text', async (page) => {
  const markup = '<img src=x onerror=alert(1)>';
  const assertNoElement = async (): Promise<void> =>
    assert.is(await page.locator('main img').count(), 0);
  await choose(page, '#to', 'plain-json');
  await paste(page, JSON.stringify({ $type: markup, [markup]: markup, a: { $type: markup } }));
  assert.equal(await texts(page, '#fields > *'), [markup, `"${markup}"`, 'a', markup]);
  assert.is((await labels(page, 'node'))[1], markup);
  assert.is((await texts(page, '#object option'))[1], markup);
  assert.match(await page.innerText('#losses'), markup);
  await assertNoElement();
  await paste(page, JSON.stringify({ [markup]: { $ref: markup } }));
  assert.match(await page.innerText('#issues'), markup);
  await assertNoElement();
});

pageTest('5 MB is drawn in part, can be explored, and is converted whole', async (page) => {
  const text = fiveMegabytes('1');
  await choose(page, '#to', 'json');
  await page.uncheck('#pretty');
  await paste(page, text);
  assert.match(await page.innerText('#graph-note'), 'Showing 7 of 50001 objects');
  assert.is((await labels(page, 'node')).length, 7);
  assert.match(await page.innerText('#excerpt'), 'Showing characters 1 to 20,000 of 5,');
  assert.is(await page.inputValue('#payload'), text.slice(0, 20_000));

  await page.locator('#fields button').nth(150).click();
  await settled(page);
  assert.match((await labels(page, '.picked'))[0], 'number: 150');
  await page.click('#to-root');
  await settled(page);
  assert.equal(await labels(page, '.picked'), ['Shop']);

  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  assert.ok(readFileSync(await download.path(), 'utf8') === text, 'The saved text differs');
});

pageTest('an issue at the end of 5 MB is brought into view', async (page) => {
  const text = fiveMegabytes('9');
  await paste(page, text);
  assert.equal(await places(page), [`1:${text.indexOf('{"$ref":"9"}') + 1} {"$ref":"9"}`]);
  const below = await page.$eval(
    '#payload',
    (area) => area.scrollHeight - area.scrollTop - area.clientHeight,
  );
  assert.ok(below < 40, `${below} pixels are below the view`);
});

test.run();
