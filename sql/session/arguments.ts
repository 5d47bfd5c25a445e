import {
  commonType,
  type DataType,
  isNumberType,
  SqlError,
  type Value,
} from '../../values/index.js';
import { guessParameter, type ParameterType, UNKNOWN_PARAMETER } from '../analyzer/parameters.js';

export function requireArguments(count: number, args: readonly Value[]): void {
  if (args.length >= count) return;
  throw new SqlError(
    'invalidRequest',
    `The statement has ${count} parameters, but only ${args.length} arguments were given`,
  );
}

export function declaredTypes(
  count: number,
  types: readonly (DataType | undefined)[],
): ParameterType[] {
  return Array.from({ length: count }, (_, slot) => {
    const type = types[slot];
    return type ? { kind: 'declared', type } : UNKNOWN_PARAMETER;
  });
}

/** Goes by each parameter's first value that is not NULL, and for numbers by the widest. */
export function guessedTypes(count: number, lists: readonly (readonly Value[])[]): ParameterType[] {
  return Array.from({ length: count }, (_, slot) => {
    let guess = guessParameter(lists.find((args) => args[slot] !== null)?.[slot] ?? null);
    if (lists.length === 1 || !isNumberType(guess.type)) return guess;
    for (const args of lists) {
      const value = args[slot];
      if (guess.type.kind === 'double') break;
      if ((typeof value !== 'number' && typeof value !== 'bigint') || value === (Number(value) | 0))
        continue;
      guess = { kind: 'guessed', type: commonType(guess.type, guessParameter(value).type)! };
    }
    return guess;
  });
}
