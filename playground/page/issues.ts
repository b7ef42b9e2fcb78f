import type { PlacedIssue, Report, Span } from '../protocol.js';
import { create, fillList, find } from './dom.js';

/** Shows a report's verdict, cautions and issues. `onPick` is given the place of an issue that is clicked. */
export function showIssues(report: Report, onPick: (span: Span) => void): void {
  const { verdict, cautions, issues, picture } = report;
  showStatus(verdict, !picture ? 'bad' : verdict === 'No issues' ? 'good' : '');
  fillList('cautions', cautions);
  find('ul', 'issues').replaceChildren(...issues.map((issue) => itemFor(issue, onPick)));
}

/** Shows one line in place of any report. */
export function showStatus(text: string, tone: 'good' | 'bad' | '' = ''): void {
  Object.assign(find('p', 'verdict'), { textContent: text, className: tone });
  fillList('cautions', []);
  fillList('issues', []);
}

function itemFor(issue: PlacedIssue, onPick: (span: Span) => void): HTMLElement {
  const position = `${issue.exact ? '' : 'near '}${issue.line}:${issue.column}`;
  const button = create('button');
  button.append(create('span', position, 'position'), ' ', create('code', issue.code));
  button.append(' ', issue.message);
  button.addEventListener('click', () => onPick(issue));
  const item = create('li');
  item.append(button);
  return item;
}
