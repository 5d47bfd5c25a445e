import { arrayOf, type DataType, nearestName, SqlError, typeName } from '../../../values/index.js';
import { chooseOverload } from '../../functions/choose-overload.js';
import type { CallShape, ResultType } from '../../functions/definition.js';
import { type Entry, functionNames, isOfKind, overloadsNamed } from '../../functions/registry.js';
import type { Call, Expression } from '../../planner/expression.js';
import { argumentTypeOf, coerce } from './coerce.js';

export interface ResolvedCall {
  readonly entry: Entry;
  /** Converted to what the overload takes. */
  readonly args: readonly Expression[];
  readonly shape: CallShape;
  readonly typeOf: (returns: ResultType) => DataType;
}

export function resolveCall(
  name: string,
  given: readonly Expression[],
  entries = overloadsNamed(name),
): ResolvedCall {
  const choice = chooseOverload(entries, given.map(argumentTypeOf));
  if (!choice) throw unknownFunction(name, given, entries);
  const { entry, types, variable } = choice;
  const args = given.map((argument, index) => coerce(argument, types[index]!));
  const constants = args.map((argument) =>
    argument.kind === 'constant' ? argument.value : undefined,
  );
  const shape = { types, constants };
  const typeOf = (returns: ResultType): DataType => {
    if (typeof returns === 'function') return returns(shape);
    return returns === 'T' ? variable : returns === 'T[]' ? arrayOf(variable) : returns;
  };
  return { entry, args, shape, typeOf };
}

/** A call of a scalar function or an operator. */
export function call(name: string, ...given: Expression[]): Call {
  return callWith(name, given);
}

export function callWith(name: string, given: readonly Expression[]): Call {
  const scalars = overloadsNamed(name).filter((entry) => isOfKind(entry, 'scalar'));
  const { entry, args, typeOf } = resolveCall(name, given, scalars);
  const { overload } = entry as Entry<'scalar'>;
  return { kind: 'call', key: entry.key, args, type: typeOf(overload.returns) };
}

function unknownFunction(
  name: string,
  args: readonly Expression[],
  entries: readonly Entry[],
): SqlError {
  const written = `${name}(${args.map(({ type }) => typeName(type)).join(', ')})`;
  if (entries.length > 0) {
    const offered = entries.map(({ key }) => key).join(', ');
    return new SqlError('unknownFunction', `Unknown function: ${written}. There is ${offered}`);
  }
  const nearest = nearestName(name, functionNames());
  const advice = nearest === undefined ? '' : `. Did you mean ${nearest}?`;
  return new SqlError('unknownFunction', `Unknown function: ${written}${advice}`);
}
