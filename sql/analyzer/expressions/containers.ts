// Arrays, objects and records: making them, and reaching into them.
import {
  arrayDepth,
  arrayOf,
  type DataType,
  elementTypeOf,
  innermostType,
  INTEGER,
  nestInArrays,
  objectOf,
  SqlError,
  TEXT,
  typeName,
} from '../../../values/index.js';
import { constant, type Expression } from '../../planner/expression.js';
import { isFlexibleParameter } from '../parameters.js';
import { coerce, commonTypeOf } from './coerce.js';
import { call, callWith } from './resolve-call.js';

export function arrayOfValues(elements: readonly Expression[], elementType?: DataType): Expression {
  const type = elementType ?? commonTypeOf(elements, 'The elements of an array');
  const args = elements.map((element) => coerce(element, type));
  // A long list of literals must not become a call with as many arguments.
  return args.every((argument) => argument.kind === 'constant')
    ? constant(
        args.map(({ value }) => value),
        arrayOf(type),
      )
    : { kind: 'call', key: '$array(...T)', type: arrayOf(type), args };
}

export function namedValues(
  constructor: '$object' | '$record',
  entries: readonly { readonly name: string; readonly value: Expression }[],
): Expression {
  const names = constant(
    entries.map(({ name }) => name),
    arrayOf(TEXT),
  );
  return callWith(constructor, [names, ...entries.map(({ value }) => value)]);
}

export interface KeyRules {
  /** How the base was written, for messages. */
  readonly label: string;
  /** A table's object has no keys but those that it lists, even if it lists none. */
  readonly isColumn: boolean;
  readonly errorOnUnknownKey: boolean;
}

export function subscript(base: Expression, index: Expression, rules: KeyRules): Expression {
  const inner = innermostType(base.type);
  const isKey =
    index.type.kind === 'text' || (isFlexibleParameter(index) && base.type.kind === 'object');
  if (!isKey) {
    if (elementTypeOf(base.type) || base.type.kind === 'untyped')
      return call('$element', base, index);
    throw new SqlError(
      'typeMismatch',
      `${rules.label} is of type ${typeName(base.type)}, not an array`,
    );
  }
  if (!['object', 'untyped', 'geo_shape'].includes(inner.kind)) {
    if (index.kind === 'constant') throw unknownKey(rules.label, index.value as string);
    throw new SqlError(
      'typeMismatch',
      `${rules.label} is of type ${typeName(base.type)}, not an object`,
    );
  }
  if (inner.kind === 'object' && index.kind === 'constant' && index.value !== null) {
    const listsItsKeys = rules.isColumn || inner.fields.length > 0;
    const refuses =
      inner.policy === 'strict' ||
      (inner.policy === 'dynamic' && rules.errorOnUnknownKey && listsItsKeys);
    if (refuses && !inner.fields.some(({ name }) => name === index.value)) {
      throw unknownKey(rules.label, index.value as string);
    }
  }
  return call('$key', base, index);
}

function unknownKey(label: string, key: string): SqlError {
  return new SqlError('unknownColumn', `Column ${label}['${key}'] unknown`);
}

export function recordField(base: Expression, name: string, rules: KeyRules): Expression {
  if (base.type.kind !== 'record') return subscript(base, constant(name, TEXT), rules);
  const index = base.type.fields.findIndex((field) => field.name === name);
  if (index < 0)
    throw new SqlError('unknownColumn', `The record ${rules.label} has no field ${name}`);
  return call('$field', base, constant(index, INTEGER));
}

/** A cast to an object that is not strict keeps what is known of the other keys. */
export function keepKnownKeys(source: DataType, target: DataType): DataType {
  const [from, to] = [innermostType(source), innermostType(target)];
  if (from.kind !== 'object' || to.kind !== 'object' || to.policy === 'strict') return target;
  const others = from.fields.filter(({ name }) => !to.fields.some((field) => field.name === name));
  return nestInArrays(objectOf([...to.fields, ...others], to.policy), arrayDepth(target));
}
