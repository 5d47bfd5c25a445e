import {
  arrayDepth,
  type DataType,
  describeValue,
  emptyObject,
  innermostType,
  INTEGER,
  isValueArray,
  isValueObject,
  nestInArrays,
  SqlError,
  TEXT,
  UNTYPED,
  type Value,
  type ValueArray,
} from '../../../values/index.js';
import { type CallShape, scalar } from '../definition.js';

/** Through arrays of objects, a key gives the array of each object's value. */
export function valueOfKey(base: Value, key: string): Value {
  if (isValueArray(base)) return base.map((element) => valueOfKey(element, key));
  return isValueObject(base) && Object.hasOwn(base, key) ? (base[key] ?? null) : null;
}

function typeOfKey({ types: [base], constants: [, key] }: CallShape): DataType {
  const inner = innermostType(base!);
  const field = inner.kind === 'object' ? inner.fields.find(({ name }) => name === key) : undefined;
  return nestInArrays(field?.type ?? UNTYPED, arrayDepth(base!));
}

/** An array grows to take the element, but only so far that one statement cannot exhaust memory. */
const MAX_ASSIGNED_POSITION = 1_000_000;

/** A copy of an object or array in which one part, reached by keys and positions, is replaced. */
function assign(whole: Value, part: Value, ...[step, ...deeper]: Value[]): Value {
  if (step === undefined) return part;
  if (typeof step === 'string' && (whole === null || isValueObject(whole))) {
    const copy = Object.assign(emptyObject(), whole) as Record<string, Value>;
    copy[step] = assign(copy[step] ?? null, part, ...deeper);
    return copy;
  }
  const isPosition = typeof step === 'number' && step >= 1 && step <= MAX_ASSIGNED_POSITION;
  if (!isPosition || (whole !== null && !isValueArray(whole))) {
    throw new SqlError(
      'invalidArgument',
      `Cannot assign to [${describeValue(step)}] of ${describeValue(whole)}`,
    );
  }
  const copy = Array.from(
    { length: Math.max(whole?.length ?? 0, step) },
    (_, at) => whole?.[at] ?? null,
  );
  return copy.with(step - 1, assign(copy[step - 1] ?? null, part, ...deeper));
}

export const subscripts = [
  scalar('$assign', "`SET object['key'] = value`", [
    { parameters: ['any', 'any'], rest: 'any', returns: UNTYPED, acceptsNulls: true, run: assign },
  ]),
  scalar('$key', "`object['key']`", [
    { parameters: ['any', TEXT], returns: typeOfKey, run: valueOfKey },
  ]),
  scalar('$element', '`array[1]`', [
    {
      parameters: ['any[]', INTEGER],
      returns: ({ types: [type] }) => (type?.kind === 'array' ? type.element : UNTYPED),
      run: (array: ValueArray, position: number) => array[position - 1] ?? null,
    },
  ]),
  scalar('$field', '`(record).name`', [
    {
      parameters: ['any', INTEGER],
      returns: ({ types: [type], constants: [, index] }) =>
        type?.kind === 'record' ? type.fields[index as number]!.type : UNTYPED,
      run: (record: ValueArray, index: number) => record[index] ?? null,
    },
  ]),
];
