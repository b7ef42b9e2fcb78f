import type { FieldShape, Shape, StructShape } from '../../../index.js';
import type { Choice } from '../../../formats/xml/binding/choices.js';
import type { Placed } from '../../../formats/xml/binding/layout.js';
import { Mapping } from '../../../formats/xml/binding/mapping.js';
import { isKeyed } from '../shapes.js';

/** The mapping of a convention that has nothing of ours to fall back on. */
export abstract class ForeignMapping extends Mapping {
  override readonly loose: boolean = false;
  override readonly omitsNull = true;
  /** Whether a record is a list of entries, as a Map is, rather than an element for each key. */
  protected readonly recordsAsEntries: boolean = true;
  readonly #byName = new WeakMap<readonly Choice[], Map<string, Choice[]>>();

  protected override place(field: FieldShape, owner: StructShape): Placed {
    const placed = super.place(field, owner);
    const named = placed.place !== 'text' && placed.place !== 'unknown' && !placed.choice;
    if (named && !placed.portable)
      this.refuse(
        owner,
        field.property,
        `cannot be named "${placed.name}". Give it xml: { name }.`,
      );
    return placed;
  }

  hasEntries(shape: Shape): shape is StructShape & { rest: Shape } {
    return this.recordsAsEntries && isKeyed(shape);
  }

  /** The types that a name may stand for where `declared` is expected, the likeliest first. */
  typesNamed(name: string, declared: Shape): readonly Choice[] {
    const choices = this.choices(declared);
    let table = this.#byName.get(choices);
    if (!table) {
      this.#byName.set(choices, (table = new Map<string, Choice[]>()));
      const own = choices.map((choice) => [this.typeName(choice.shape), choice] as const);
      const others = choices.flatMap((choice) => {
        const { name, aliases = [] } = choice.shape;
        const names = name === undefined ? [] : [name, ...aliases];
        return names
          .flatMap((each) => [each, this.derive(each)])
          .map((each) => [each, choice] as const);
      });
      for (const [key, choice] of [...own, ...others]) {
        // A Date and a bigint go by the names that XML Schema has for them.
        if (!key || ['Date', 'bigint'].includes(choice.shape.name!)) continue;
        table.set(this.nameKey(key), [
          ...new Set([...(table.get(this.nameKey(key)) ?? []), choice]),
        ]);
      }
    }
    return table.get(this.nameKey(name)) ?? [];
  }

  /** What of a type's name decides whether two are the same. */
  protected nameKey(name: string): string {
    return name;
  }
}
