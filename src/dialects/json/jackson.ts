import type { Format } from '../../index.js';
import { Annotations } from './jackson-annotations.js';
import { checkJacksonOptions, type JacksonOptions } from './jackson-options.js';
import { JacksonReader } from './jackson-reader.js';
import { JacksonWriter } from './jackson-writer.js';
import { checkTypeNames } from './options.js';

/**
 * The JSON of Jackson under `@JsonIdentityInfo` and `@JsonTypeInfo`: an object stands where it is
 * first reached, and its bare id everywhere else. Only the declared type tells an id from data.
 */
export function jackson(options: JacksonOptions = {}): Format {
  checkJacksonOptions(options);
  const annotations = new Annotations(options);
  const { types, classes } = options;
  const iso = options.dates === 'iso';
  return {
    mediaType: 'application/json',
    inline: true,
    write(wire, context) {
      checkTypeNames(context, { types, classes });
      return new JacksonWriter(context, annotations, iso).document(wire);
    },
    read(text, context) {
      checkTypeNames(context, { types, classes });
      return new JacksonReader(text, context, annotations).document();
    },
  };
}
