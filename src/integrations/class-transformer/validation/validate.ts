import type { DecodeError } from '../../../index.js';
import { type Complaint, refusal } from '../../validators/paths.js';
import type { Model, Property } from '../model.js';
import { type Arguments, asynchronous, type Rule } from './rules.js';

/**
 * Runs class-validator's rules on one instance, and not on those that it holds. Each of those is read,
 * and so validated, once: class-validator's own walk would not end on a cycle. A property that is
 * `undefined` is passed over unless it was `expected`.
 */
export function validate(
  { type, settings }: Model,
  instance: object,
  properties: Iterable<Property>,
  expected: (property: Property) => boolean,
): DecodeError | undefined {
  const complaints: Complaint[] = [];
  for (const property of properties) {
    if (!property.rules.length) continue;
    const value: unknown = Reflect.get(instance, property.name);
    if (value === undefined && !expected(property)) continue;
    if (!property.rules.every((rule) => isMet(rule, instance, value))) continue;
    const skipped = settings.validator!.skipMissingProperties && (value ?? null) === null;
    for (const rule of property.rules) {
      if (skipped && rule.type !== 'isDefined') continue;
      const { constraints } = rule;
      const args = { targetName: type.name, property: property.name, object: instance, value };
      for (const message of failures(rule, { ...args, constraints }, settings.classes))
        complaints.push({ keys: [property.key], message });
    }
  }
  return complaints.length ? refusal(complaints, 'constraint') : undefined;
}

/** `@IsOptional` and `@ValidateIf` switch off all the rules of their property. */
function isMet({ type, constraints }: Rule, instance: object, value: unknown): boolean {
  const condition = constraints?.[0] as (object: object, value: unknown) => unknown;
  return type !== 'conditionalValidation' || !!condition(instance, value);
}

function failures(rule: Rule, args: Arguments, classes: readonly unknown[]): string[] {
  const { object, value } = args;
  if (rule.type === 'nestedValidation') {
    const fallback = 'nested property $property must be either object or array';
    return isNested(value, classes) ? [] : [spell(rule.message ?? fallback, args)];
  }
  if (rule.validateIf && !rule.validateIf(object, value)) return [];
  const values = (rule.each && membersOf(value)) || [value];
  return rule.checks.flatMap(({ instance }) => {
    const verdicts = values.map((each) => instance.validate(each, args));
    for (const verdict of verdicts) {
      if (!(verdict instanceof Promise)) continue;
      verdict.catch(() => {});
      throw asynchronous(args.targetName, args.property);
    }
    if (verdicts.every(Boolean)) return [];
    return spell(rule.message ?? instance.defaultMessage?.(args) ?? '$property is invalid', args);
  });
}

/** Whether all that `@ValidateNested` would look into are instances that have been validated. */
function isNested(value: unknown, classes: readonly unknown[]): boolean {
  const found = new Set([value]);
  for (const each of found) {
    const members = membersOf(each);
    for (const member of members ?? []) found.add(member);
    const type: unknown = (Object.getPrototypeOf(each ?? 0) as object | null)?.constructor;
    if (!members && each !== undefined && !classes.includes(type)) return false;
  }
  return true;
}

function membersOf(value: unknown): unknown[] | undefined {
  const collection = Array.isArray(value) || value instanceof Set || value instanceof Map;
  return collection ? [...(value as Set<unknown>).values()] : undefined;
}

/** A message with its `$property`, `$value`, `$target` and `$constraint1` filled in. */
function spell(message: NonNullable<Rule['message']>, args: Arguments): string {
  const { property, targetName, value, constraints = [] } = args;
  const text = typeof message === 'function' ? message(args) : message;
  return text.replace(/\$(property|target|value|constraint(\d+))/g, (token, name, index) => {
    if (name === 'value')
      return /^(string|number|boolean)$/.test(typeof value) ? String(value) : token;
    if (!index) return name === 'target' ? targetName : property;
    return index > constraints.length
      ? token
      : [constraints[index - 1]].flat().map(String).join(', ');
  });
}
