import { quote } from '../../../formats/index.js';
import type { Shape } from '../../../index.js';
import { type Bag, own } from '../bags.js';
import type { Output } from '../format.js';
import type { Plan } from '../plan.js';
import { spellKey, type Style } from '../printer.js';
import type { TypeNames } from '../type-names.js';
import { DialectWriter } from '../writer.js';
import { TYPE_AS_DATA, typeKey } from './type-key.js';

const STYLE: Style = {
  colon: ': ',
  spaced: false,
  string: (text) => JSON.stringify(text),
  double(value) {
    const text = String(value);
    return Number.isSafeInteger(value) || /[.e]/.test(text) ? text : `${text}.0`;
  },
};

const [ID, REF] = /* @__PURE__ */ ['$id', '$ref'].map((key) => spellKey(key, STYLE));

/** Writes one document for .NET. Only shared objects have an `$id`, counted in document order. */
export class DotnetWriter extends DialectWriter {
  readonly #ids = new Map<unknown, string>();

  constructor(
    context: Output,
    readonly names: TypeNames,
    readonly maxDepth: number,
    protected override readonly namesInKeys: boolean,
  ) {
    super(context, 'dotnet()', STYLE);
  }

  protected override open(bracket: '{' | '['): void {
    if (this.out.depth >= this.maxDepth) {
      this.refuse(
        'too_deep',
        `Expected at most ${this.maxDepth} levels of nesting`,
        'Raise MaxDepth in .NET, and pass the same to dotnet({ maxDepth }).',
      );
    }
    super.open(bracket);
  }

  protected assertKey(name: string): void {
    if (/^\$(id|ref|type|values?)$/.test(name))
      this.cannot(`the key ${quote(name)}, which .NET takes for metadata`, 'Rename it.');
    this.#assertUnicode(name);
  }

  protected override escaped(text: string): string {
    this.#assertUnicode(text);
    return super.escaped(text);
  }

  /** Json.NET would read U+FFFD in its place. */
  #assertUnicode(text: string): void {
    if (/\p{Surrogate}/u.test(text)) this.cannot('half of a surrogate pair');
  }

  protected time(iso: string, { instant }: Plan): string {
    return !instant || /^(?!0000)\d{4}-/.test(iso)
      ? `"${iso}"`
      : this.cannot('a year outside 1 to 9999');
  }

  protected writesAbsent(): boolean {
    return false;
  }

  protected reference(id: string): void {
    const known =
      this.#ids.get(id) ??
      this.cannot('a reference to what is written as one value', 'Give each place its own copy.');
    this.open('{');
    this.out.speltKey(REF);
    this.out.token(known);
    this.out.close();
  }

  protected collection(items: unknown[], shape: Shape, id: string | undefined): void {
    if (id === undefined) return this.array(items, shape);
    this.#begin(id);
    this.out.key('$values');
    this.array(items, shape);
    this.out.close();
  }

  protected object(wire: Bag, shape: Shape, plan: Plan): void {
    this.#begin(wire.$id);
    if (this.#keepsTypeKey(wire, shape, plan)) {
      this.#writeType(wire[TYPE_AS_DATA]);
      wire = { ...wire, [TYPE_AS_DATA]: undefined };
    }
    // System.Text.Json refuses a `$type` on a type that is not polymorphic.
    else if (wire.$type !== undefined && shape.class && shape !== plan.form)
      this.#writeType(this.names.foreign(shape.name!));
    this.members(wire, shape);
    this.out.close();
  }

  /** Whether an object has a key `$type` of its own that would be read as that. */
  #keepsTypeKey(wire: Bag, shape: Shape, plan: Plan): boolean {
    const given = wire[TYPE_AS_DATA];
    if (typeof given !== 'string' && !Number.isSafeInteger(given)) return false;
    const read = typeKey(given, plan, (key) => own(wire, key), this.names, this.context);
    return read.isData && read.shape === shape;
  }

  #writeType(name: unknown): void {
    this.out.key('$type');
    this.out.token(typeof name === 'string' ? this.escaped(name) : String(name));
  }

  #begin(id: unknown): void {
    this.open('{');
    if (id === undefined) return;
    const token = `"${this.#ids.size + 1}"`;
    this.#ids.set(id, token);
    this.out.speltKey(ID);
    this.out.token(token);
  }
}
