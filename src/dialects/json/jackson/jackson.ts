import type { Format } from '../../../index.js';
import { Annotations } from './annotations.js';
import { checkJacksonOptions, type JacksonOptions } from './options.js';
import { JacksonReader } from './reader.js';
import { JacksonWriter } from './writer.js';
import { jsonDialect } from '../format.js';
import { checkTypeNames } from '../options.js';

/**
 * The JSON of Jackson under `@JsonIdentityInfo` and `@JsonTypeInfo`: an object stands where it is
 * first reached, and its bare id everywhere else. Only the declared type tells an id from data.
 */
export function jackson(options: JacksonOptions = {}): Format {
  checkJacksonOptions(options);
  const annotations = new Annotations(options);
  const { types, classes } = options;
  return jsonDialect({
    narrowBackReferences: true,
    write(wire, output) {
      checkTypeNames(output, { types, classes });
      return new JacksonWriter(output, annotations).document(wire);
    },
    read(input, context) {
      checkTypeNames(context, { types, classes });
      return new JacksonReader(input, context, annotations).document();
    },
  });
}
