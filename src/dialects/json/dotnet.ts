import type { Format } from '../../index.js';
import { isBag } from './bags.js';
import { DotnetReader } from './dotnet-reader.js';
import { DotnetWriter } from './dotnet-writer.js';
import { checkOptions, checkTypeNames } from './options.js';
import { TypeNames } from './type-names.js';

/** How the .NET side is set up. */
export interface DotnetOptions {
  /**
   * The `$type` of each class, by its registered name: `'Shop.Dog, Shop'` for Json.NET, or the
   * discriminator of `[JsonDerivedType]`. By default it is the registered name.
   */
  readonly types?: Readonly<Record<string, string | number>>;
  /** The reader's `MaxDepth`. A graph that would nest deeper is an `EncodeError`. 64. */
  readonly maxDepth?: number;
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
  });
  const { types, maxDepth = 64 } = options;
  const names = new TypeNames(types);
  return {
    mediaType: 'application/json',
    inline: true,
    write(wire, context) {
      checkTypeNames(context, { types });
      return new DotnetWriter(context, names, maxDepth).document(wire);
    },
    read(text, context) {
      checkTypeNames(context, { types });
      return new DotnetReader(text, context, names).document();
    },
  };
}
