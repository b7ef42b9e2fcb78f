import * as k from '../../index.js';
import { carriedField, type DerivedField, hiddenField, nameField, tagField } from './fields.js';
import { type Model, modelOf } from './model.js';
import { type DeriveOptions, type Settings, settingsOf } from './options.js';
import { type Tag, type Tagged, typeOf } from './property-type.js';
import { finisherOf } from './undeclared.js';
import { begin, finish, validating } from './reading.js';
import { type Class, knows } from './storage.js';
import { assertWithholds } from './subclasses.js';
import { hasRules, whitelists } from './validation/rules.js';

/**
 * Codecs to register, one for each class, from its class-transformer decorators. A key of `classes`
 * is that class's `$type`. Each constructor is called once here, with no arguments, to find the
 * properties that it sets. Throws `SchemaError` for what cannot be honoured.
 */
export function deriveCodecs(
  classes: Readonly<Record<string, k.ClassOf<object>>>,
  options: DeriveOptions,
): k.Codec<object>[] {
  const settings = settingsOf(options, Object.values(classes ?? {}));
  if (typeof classes !== 'object' || !classes || Array.isArray(classes)) {
    throw new k.SchemaError('Expected classes by name, such as { Customer, Order }');
  }
  const names = new Map<Class, string>();
  for (const [name, type] of Object.entries(classes)) {
    assertDerivable(name, type, settings);
    names.set(type, name);
  }

  const models = new Map([...names.keys()].map((type) => [type, modelOf(type, settings)]));
  for (const model of models.values()) assertWithholds(model, models);
  // A discriminator belongs to a place, not to a class, so each case has a codec of its own.
  const cases = new Map<string, k.Codec<object>>();
  const tagged: Tagged = (type, tag, where) => {
    const name = names.get(type);
    if (name === undefined) {
      throw new k.SchemaError(
        `The subtype "${tag.value}" of ${where} is not among the classes given to deriveCodecs`,
      );
    }
    const id = JSON.stringify([name, tag]);
    if (!cases.has(id)) {
      // Its own properties may lead back to it.
      cases.set(
        id,
        k.lazy(() => codec),
      );
      const codec: k.Codec<object> = entityOf(name, models.get(type)!, tagged, registry, tag);
    }
    return cases.get(id)!;
  };
  let own: k.Serializer | undefined;
  const registry = (): k.Serializer => (own ??= k.createSerializer({ codecs }));
  const codecs: k.Codec<object>[] = Object.entries(classes).map(([name, type]) =>
    entityOf(name, models.get(type)!, tagged, registry),
  );
  return codecs;
}

function assertDerivable(name: string, type: Class, settings: Settings): void {
  const { storage, undecorated, validator } = settings;
  if (typeof type !== 'function' || !type.prototype) {
    throw new k.SchemaError(`Expected a class for ${name}`);
  }
  if ([Array, Set, Map, Date, RegExp].some((builtIn) => type.prototype instanceof builtIn)) {
    throw new k.SchemaError(
      `${name} would lose the contents of its built-in superclass. Register it with k.entity and "as".`,
    );
  }
  if (!knows(storage, type) && !hasRules(type, validator) && !undecorated?.includes(type)) {
    throw new k.SchemaError(
      `The storage has no decorator of ${name}. Pass the one from the copy of class-transformer that decorated it (cjs, esm5 or esm2015), or list the class in "undecorated".`,
    );
  }
}

/** A model holds all that is inherited by class-transformer's rules, so nothing else may be. */
const NOTHING = /* @__PURE__ */ k.object({});

function entityOf(
  name: string,
  base: Model,
  tagged: Tagged,
  registry: () => k.Serializer,
  tag?: Tag,
): k.Codec<object> {
  const adds = tag?.keep && base.open && !base.properties.has(tag.key);
  const model = adds ? modelOf(base.type, base.settings, [tag.key]) : base;
  const fields: Record<string, DerivedField> = {};
  let constants = tag && { [tag.key]: tag.value };
  for (const property of model.properties.values()) {
    const { write, read } = property;
    if (tag && (property.name === tag.key || property.key === tag.key)) {
      if (property.name !== property.key || write?.transforms.length) {
        throw new k.SchemaError(
          `The discriminator "${tag.key}" of ${name} cannot be renamed or transformed`,
        );
      }
      if (!write && !read) continue;
      fields[property.name] = tagField(model, property, tag);
      constants = undefined;
    } else if (write || read) {
      const type = typeOf(model, property, tagged);
      // First, so that the key that is written wins if both are sent.
      if (property.readsName)
        fields[`unrenamed ${property.name}`] = nameField(model, property, type);
      fields[property.name] = carriedField(model, property, type);
    } else {
      fields[property.name] = hiddenField(property);
    }
  }
  const { validator, enableImplicitConversion } = model.settings;
  const finisher = model.open && enableImplicitConversion ? finisherOf(base, registry) : finish;
  return k.entity<object, Record<string, DerivedField>, Record<never, never>, typeof NOTHING>(
    model.type,
    {
      name,
      extends: NOTHING,
      naming: (property) => property,
      constants,
      fields,
      rest: model.open && !whitelists(validator) ? k.any : undefined,
      unknownKeys: validator?.forbidNonWhitelisted ? 'refuse' : undefined,
      allocate: () => begin(model),
      afterDecode: validator ? validating(model, finisher) : finisher,
    },
  );
}
