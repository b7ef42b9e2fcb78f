import { SchemaError } from '../../../index.js';
import type { Class } from '../storage.js';

/** Where class-validator's decorators are, and its own options, which mean what they do there. */
export interface ValidatorOptions {
  /** `getMetadataStorage()`, from class-validator. */
  readonly storage: object;
  /** Reads only the properties that have one of its decorators. */
  readonly whitelist?: boolean;
  /** Refuses any other key, and implies `whitelist`. */
  readonly forbidNonWhitelisted?: boolean;
  readonly groups?: readonly string[];
  readonly always?: boolean;
  readonly strictGroups?: boolean;
  readonly skipMissingProperties?: boolean;
}

/** What a constraint and its message are told. */
export interface Arguments {
  readonly targetName: string;
  readonly property: string;
  readonly object: object;
  readonly value: unknown;
  readonly constraints: readonly unknown[] | undefined;
}

/** The code behind a decorator. */
export interface Constraint {
  readonly async?: boolean;
  readonly instance: {
    validate(value: unknown, args: Arguments): unknown;
    defaultMessage?(args: Arguments): string;
  };
}

/** What one decorator recorded. */
interface Metadata {
  readonly type: string;
  readonly propertyName: string;
  readonly constraintCls?: unknown;
  readonly constraints?: readonly unknown[];
  readonly each?: boolean;
  readonly message?: string | ((args: Arguments) => string);
  readonly validateIf?: (object: object, value: unknown) => boolean;
}

/** One decorator of a property. */
export interface Rule extends Metadata {
  readonly checks: readonly Constraint[];
}

interface Storage {
  getTargetValidationMetadatas(
    type: Class,
    schema: undefined,
    always: boolean,
    strictGroups: boolean,
    groups?: readonly string[],
  ): Metadata[];
  getTargetValidatorConstraints(type: unknown): Constraint[];
}

const OPTIONS =
  'storage whitelist forbidNonWhitelisted groups always strictGroups skipMissingProperties';

/** Refuses an option that would have no effect, and a store that is none. */
export function assertValidator(options: ValidatorOptions): void {
  const unknown = Object.keys(options).find((name) => !OPTIONS.split(' ').includes(name));
  if (unknown) throw new SchemaError(`validator has no option "${unknown}". It has: ${OPTIONS}.`);
  if (typeof (options.storage as Partial<Storage>)?.getTargetValidationMetadatas !== 'function')
    throw new SchemaError(
      `Expected validator.storage to be class-validator's getMetadataStorage()`,
    );
}

/** Whether only the properties that have a rule are read. */
export function whitelists(options: ValidatorOptions | undefined): boolean {
  return !!(options?.whitelist || options?.forbidNonWhitelisted);
}

/** Whether a class has a decorator of class-validator, in any group. */
export function hasRules(type: Class, options: ValidatorOptions | undefined): boolean {
  const storage = options?.storage as Storage | undefined;
  return !!storage?.getTargetValidationMetadatas(type, undefined, false, false).length;
}

/** The decorators of a class that apply, by property. */
export function rulesOf(type: Class, options: ValidatorOptions | undefined): Map<string, Rule[]> {
  const rules = new Map<string, Rule[]>();
  if (!options) return rules;
  const { always = false, strictGroups = false, groups } = options;
  const storage = options.storage as Storage;
  const all = storage.getTargetValidationMetadatas(type, undefined, always, strictGroups, groups);
  for (const metadata of all) {
    const { propertyName: name, constraintCls } = metadata;
    const checks = constraintCls ? storage.getTargetValidatorConstraints(constraintCls) : [];
    if (metadata.type === 'promiseValidation' || checks.some((check) => check.async))
      throw asynchronous(type.name, name);
    rules.set(name, [...(rules.get(name) ?? []), { ...metadata, checks }]);
  }
  return rules;
}

/** The refusal of a rule that decoding would have to wait for. */
export function asynchronous(owner: string, property: string): SchemaError {
  return new SchemaError(
    `${owner}.${property} has an asynchronous validator, which decoding cannot wait for. Put it in a group that "validator.groups" leaves out, and run it yourself.`,
  );
}
