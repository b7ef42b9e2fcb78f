import { ask, Turns } from './ask.js';
import { Converter } from './converter.js';
import { find } from './dom.js';
import { acceptDrops } from './drop.js';
import { Editor } from './editor.js';
import { Explorer } from './explorer.js';
import { showIssues, showStatus } from './issues.js';
import { SAMPLES } from './samples.js';

const TYPING_PAUSE = 200;

const formats = await ask('formats');
const sample = find('select', 'sample');
const from = find('select', 'from');
const file = find('input', 'file');
const editor = new Editor(edited);
const explorer = new Explorer();
const converter = new Converter(formats);
const turns = new Turns();
let source: string | File = '';

function edited(text: string): void {
  source = text;
  sample.value = '';
  const lasts = turns.take();
  setTimeout(() => lasts() && refresh(), TYPING_PAUSE);
}

function load(content: string | File, sampleName = ''): void {
  source = content;
  sample.value = sampleName;
  from.value = '';
  editor.show(typeof content === 'string' ? content : '');
  refresh();
}

function refresh(): void {
  const lasts = turns.take();
  explorer.clear('');
  converter.clear();
  from.options[0].text = 'Detect the format';
  if (source === '') return showStatus('There is no payload yet.');
  showStatus('Reading…');
  read(source, lasts).catch((error: Error) => lasts() && showStatus(error.message, 'bad'));
}

async function read(given: string | File, lasts: () => boolean): Promise<void> {
  const content = typeof given === 'string' ? given : new Uint8Array(await given.arrayBuffer());
  if (typeof content !== 'string') {
    const text = await ask('textOf', content);
    if (!lasts()) return;
    editor.show(text);
  }
  const report = await ask('inspect', content, from.value || undefined);
  if (!lasts()) return;
  from.options[0].text = `Detected: ${report.detected}`;
  showIssues(report, (span) => editor.select(span));
  if (!report.picture) return explorer.clear('The graph is drawn once the payload can be read.');
  await Promise.all([explorer.show(report.picture), converter.show(from.value || report.detected)]);
}

sample.append(...Object.keys(SAMPLES).map((name) => new Option(name)));
from.append(...formats.map((name) => new Option(`Read as ${name}`, name)));
sample.addEventListener('change', () => sample.value && load(SAMPLES[sample.value], sample.value));
from.addEventListener('change', refresh);
file.addEventListener('change', () => {
  if (file.files?.length) load(file.files[0]);
  file.value = '';
});
find('button', 'open').addEventListener('click', () => file.click());
find('button', 'clear').addEventListener('click', () => load(''));
acceptDrops(load);

const [[firstName, firstSample]] = Object.entries(SAMPLES);
load(firstSample, firstName);
