import type { Format } from '../../../index.js';
import { isBag } from '../bags.js';
import { DotnetReader } from './reader.js';
import { DotnetWriter } from './writer.js';
import { jsonDialect } from '../format.js';
import { checkOptions, checkTypeNames, FLAG, oneOf } from '../options.js';
import { TypeNames } from '../type-names.js';

/** How the .NET side is set up. */
export interface DotnetOptions {
  /**
   * The `$type` of each class, by its registered name: `'Shop.Dog, Shop'` for Json.NET, or the
   * discriminator of `[JsonDerivedType]`. By default it is the registered name.
   */
  readonly types?: Readonly<Record<string, string | number>>;
  /** The reader's `MaxDepth`. A graph that would nest deeper is an `EncodeError`. 64. */
  readonly maxDepth?: number;
  /** Reads a field's key in any case, as ASP.NET Core does. */
  readonly ignoreCase?: boolean;
  /** How a numbered member of an enum is written in a key: as its `number`, the default, or its `name`. */
  readonly enumKeys?: 'number' | 'name';
}

/**
 * The JSON of System.Text.Json under `ReferenceHandler.Preserve`, and of Json.NET under
 * `PreserveReferencesHandling`: `$id`, `$ref`, `$values` and `$type`.
 */
export function dotnet(options: DotnetOptions = {}): Format {
  const isName = (name: unknown): boolean => typeof name === 'string' || Number.isSafeInteger(name);
  checkOptions('dotnet()', options, {
    types: [
      'a string or an integer for each class',
      (types) => isBag(types) && Object.values(types).every(isName),
    ],
    maxDepth: ['a positive number', (depth) => typeof depth === 'number' && depth >= 1],
    ignoreCase: FLAG,
    enumKeys: oneOf('number', 'name'),
  });
  const { types, maxDepth = 64, ignoreCase, enumKeys } = options;
  const names = new TypeNames(types);
  return jsonDialect({
    narrowBackReferences: true,
    ignoreCase,
    write(wire, output) {
      checkTypeNames(output, { types });
      return new DotnetWriter(output, names, maxDepth, enumKeys === 'name').document(wire);
    },
    read(input, context) {
      checkTypeNames(context, { types });
      return new DotnetReader(input, context, names, ignoreCase).document();
    },
  });
}
