import {
  arrayOf,
  BOOLEAN,
  compareText,
  type DataType,
  emptyObject,
  OBJECT,
  objectOf,
  type ObjectType,
  TEXT,
  UNTYPED,
  type ValueObject,
} from '../../../values/index.js';
import { scalar, type ScalarOverload } from '../definition.js';

function merge(first: ValueObject | null, second: ValueObject | null): ValueObject | null {
  if (first === null || second === null) return first ?? second;
  return Object.assign(emptyObject(), first, second);
}

/** The type of a key's values, or undefined if the object cannot have the key. */
function typeOfKey({ fields, policy }: ObjectType, key: string): DataType | undefined {
  const hasUnlistedKeys = policy === 'ignored' || (policy === 'dynamic' && fields.length === 0);
  return fields.find(({ name }) => name === key)?.type ?? (hasUnlistedKeys ? UNTYPED : undefined);
}

/** A key of both may get its value from either, since a row's second object may lack it. */
function mergedType(first: ObjectType, second: ObjectType): DataType {
  const names = new Set([...first.fields, ...second.fields].map(({ name }) => name));
  const fields = Array.from(names, (name) => {
    const [left, right] = [typeOfKey(first, name), typeOfKey(second, name)];
    return { name, type: left && right ? eitherType(left, right) : (left ?? right)! };
  });
  return objectOf(fields, second.policy);
}

/** A type that holds the values of both without converting them. */
function eitherType(first: DataType, second: DataType): DataType {
  if (first.kind !== second.kind) return UNTYPED;
  if (first.kind === 'array' && second.kind === 'array') {
    return arrayOf(eitherType(first.element, second.element));
  }
  return first.kind === 'object' && second.kind === 'object' ? mergedType(first, second) : second;
}

const MERGE: ScalarOverload = {
  parameters: [OBJECT, OBJECT],
  returns: ({ types }) => mergedType(...(types as [ObjectType, ObjectType])),
  acceptsNulls: true,
  run: merge,
};

export const objectFunctions = [
  ...['||', 'concat'].map((name) =>
    scalar(name, "Merges two objects' top levels, where the second's values win.", [MERGE]),
  ),
  scalar('object_keys', "The keys of an object's top level, in order.", [
    {
      parameters: [OBJECT],
      returns: arrayOf(TEXT),
      run: (object: ValueObject) => Object.keys(object).sort(compareText),
    },
  ]),
  scalar('null_or_empty', 'Whether an object is NULL or has no keys.', [
    {
      parameters: [OBJECT],
      returns: BOOLEAN,
      acceptsNulls: true,
      run: (object: ValueObject | null) => object === null || Object.keys(object).length === 0,
    },
  ]),
];
