import { hasFormat, quote } from '../../../formats/index.js';
import type { ReadContext } from '../../../index.js';
import type { Attribute } from '../../../formats/xml/attributes.js';
import type { Placed } from '../../../formats/xml/binding/layout.js';
import type { Metadata } from '../../../formats/xml/binding/metadata.js';
import type { Plan } from '../../../formats/xml/binding/plan.js';
import { Scanner } from '../../../formats/xml/scanner.js';
import { XmlSource } from '../../../formats/xml/source.js';
import { treeOf } from '../../../formats/xml/tree.js';
import { ForeignReader } from '../foreign/reader.js';
import { ALIASES, type XStreamMapping } from './names.js';
import { idAt, type Links, linksOf } from './paths.js';

const SCALARS = new Map([...ALIASES].map(([type, alias]) => [alias, type]))
  .set('instant', 'dateTime')
  .set('char', 'string');
const LISTS =
  /^(list|set|(linked|empty|singleton)-(list|set|hash-set)|(sorted|tree)-set|vector|.+-array)$/;

/** A `java.util.Date` as ISO text. Its milliseconds are a number of their own, so `.5` is five. */
function isoOf(text: string): string {
  return text.replace(
    /^\s*(\d+-\d\d-\d\d) (\d\d:\d\d:\d\d)(?:\.(\d{1,3}))? (?:UTC|GMT)\s*$/,
    (_, day: string, time: string, millis: string = '') =>
      `${day}T${time}.${millis.padStart(3, '0')}Z`,
  );
}

/** Reads XStream's documents, whether their references are ids or paths. */
export class XStreamReader extends ForeignReader<XStreamMapping> {
  protected override readonly sides = undefined;
  protected override readonly typeAttribute = 'class';
  readonly idsByPosition = true;
  readonly #links: Links | undefined;
  /** Whether every object has an id, as under `ID_REFERENCES`. */
  readonly #numbered: boolean;

  constructor(text: string, context: ReadContext, mapping: XStreamMapping) {
    super(text, context, mapping);
    this.#numbered = this.scanner.attributes.some(
      ({ name, value }) => name === 'id' && value === '1',
    );
    if (/\sreference\s*=/.test(text))
      this.#links = linksOf(treeOf(new Scanner(new XmlSource(text, context.limits)).root(true)));
  }

  protected override takes(attribute: Attribute, meta: Metadata, plan: Plan): boolean {
    const { namespace, name } = attribute;
    const { offset } = this.scanner;
    const isId = name === 'id' && (this.#numbered || !!this.#links?.targets.has(offset));
    const isOurs = isId || ['reference', 'class', 'resolves-to', 'defined-in'].includes(name);
    if (namespace || !isOurs || this.declares(plan, attribute)) return false;
    if (name === 'reference') meta.ref = this.#links!.references.get(offset);
    return true;
  }

  protected override attributes(plan: Plan): Metadata {
    const meta = super.attributes(plan);
    if (this.#links?.targets.has(this.scanner.offset)) meta.id = idAt(this.scanner.offset);
    return meta;
  }

  override metadata(plan: Plan, named: boolean): Metadata {
    const meta = this.attributes(plan);
    const { scanner } = this;
    const stated = scanner.attributes.find(
      (each) => each.name === 'class' && !meta.data.includes(each),
    )?.value;
    const name = stated ?? (named ? scanner.name : undefined);
    if (name === undefined || meta.ref !== undefined) return meta;
    const [choice] = this.mapping.typesNamed(name, plan.declared);
    if (name === 'null') meta.nil = true;
    else if (plan.open && SCALARS.has(name)) {
      const parse = this.scalarOf(SCALARS.get(name)!, plan);
      meta.parse = name === 'date' ? (text) => parse(isoOf(text)) : parse;
    } else if (choice)
      meta.choice = choice.shape !== plan.usual && (plan.open || choice.tag) ? choice : undefined;
    else if (plan.open && LISTS.test(name)) meta.form = 'array';
    else if (stated !== undefined || plan.form.kind !== 'any')
      this.otherType(name, `the class ${quote(name)}`, meta, plan);
    return meta;
  }

  protected override expectName(name: string | undefined, meta: Metadata, generic: string): void {
    if (!meta.nil) super.expectName(name, meta, generic);
  }

  protected override item(plan: Plan, named: boolean, placed: Placed | undefined): unknown {
    return super.item(plan, named || this.scanner.name === 'null', placed);
  }

  override parse(text: string, plan: Plan): unknown {
    return super.parse(
      text.length > 20 && hasFormat(plan.declared, 'date-time') ? isoOf(text) : text,
      plan,
    );
  }
}
