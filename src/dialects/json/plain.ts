import type { Format, Shape } from '../../index.js';
import { type Bag, own } from './bags.js';
import { jsonDialect, type Output } from './format.js';
import { checkOptions, FLAG } from './options.js';
import type { Place } from './place.js';
import type { Plan } from './plan.js';
import type { Style } from './printer.js';
import { DialectReader } from './reader.js';
import { DialectWriter } from './writer.js';

/** How plain JSON is read. */
export interface PlainJsonOptions {
  /** Reads a field's key in any case, so that `UserName` is `userName`. */
  readonly ignoreCase?: boolean;
}

/**
 * JSON with no metadata, as most APIs have it. `$id`, `$ref` and `$type` are ordinary keys. A shared
 * object is written again in each place, and a cycle is an error.
 */
export function plainJson(options: PlainJsonOptions = {}): Format {
  checkOptions('plainJson()', options, { ignoreCase: FLAG });
  const { ignoreCase } = options;
  return jsonDialect({
    tree: true,
    ignoreCase,
    write: (wire, output) => new PlainWriter(output).document(wire),
    read: (input, context) => new PlainReader(input, context, ignoreCase).document(),
  });
}

class PlainReader extends DialectReader {
  protected object(node: Bag, plan: Plan, place: Place): unknown {
    const wire: Bag = {};
    return this.members(node, [], plan.select(this.context, wire, this.peeker(node)), wire, place);
  }

  protected time(node: unknown): unknown {
    return node;
  }

  protected ignored(): void {}
}

const STYLE: Style = {
  colon: ': ',
  spaced: false,
  string: (text) => JSON.stringify(text),
  double: String,
};

class PlainWriter extends DialectWriter {
  constructor(output: Output) {
    super(output, 'plainJson()', STYLE);
  }

  protected override scalar(wire: unknown, plan: Plan): string {
    const token = super.scalar(wire, plan);
    const long = typeof wire === 'number' && !Number.isSafeInteger(wire) && /^-?\d+$/.test(token);
    // Without a type, those digits would be read as a bigint.
    return long && plan.form.kind === 'any' ? `${token}.0` : token;
  }

  protected override nonFinite(name: string): never {
    return this.cannot(name, 'JSON has no such number.');
  }

  protected object(wire: Bag, shape: Shape, plan: Plan): void {
    if (
      wire.$type !== undefined &&
      plan.select(this.context, {}, (key) => own(wire, key)) !== shape
    ) {
      this.cannot(
        `this ${shape.name} so that it is read as one`,
        'Declare its class, or a union with a discriminator.',
      );
    }
    this.open('{');
    this.members(wire, shape);
    this.out.close();
  }

  protected collection(items: unknown[], shape: Shape): void {
    this.array(items, shape);
  }

  protected reference(): never {
    return this.cannot('a reference');
  }

  protected time(iso: string): string {
    return `"${iso}"`;
  }

  protected assertKey(): void {}

  protected writesAbsent(): boolean {
    return false;
  }
}
