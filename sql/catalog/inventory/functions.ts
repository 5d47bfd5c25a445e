import { arrayOf, type DataType, PG_TYPES, type PgType, UNTYPED } from '../../../values/index.js';
import type { FunctionDefinition, ResultType, TypePattern } from '../../functions/definition.js';
import { functionNames, overloadsNamed } from '../../functions/registry.js';
import { oidAllocator } from './oids.js';

/** One overload of a function. A type that depends on the call is untyped. */
export interface FunctionInfo {
  readonly oid: number;
  readonly name: string;
  readonly kind: FunctionDefinition['kind'];
  readonly parameters: readonly DataType[];
  /** How many of the last parameters a call may leave out. */
  readonly optionalCount: number;
  /** The type of any further parameters. */
  readonly rest?: DataType;
  readonly returns: DataType;
  readonly acceptsNulls: boolean;
  readonly volatility?: 'stable' | 'volatile';
}

const TYPE_ROUTINES = ['in', 'out', 'recv', 'send'] as const;
export type TypeRoutine = (typeof TYPE_ROUTINES)[number];

const NAMED_WITH_UNDERSCORE =
  /^(any|anyarray|bit|date|interval|json|numeric|point|record|time.*|uuid)$/;

/** PostgreSQL's name for a type's input or output routine, by which drivers choose a codec. */
export function typeRoutineName({ name, elementOid }: PgType, routine: TypeRoutine): string {
  if (elementOid !== 0) return `array_${routine}`;
  return NAMED_WITH_UNDERSCORE.test(name) ? `${name}_${routine}` : name + routine;
}

function typeOf(pattern: TypePattern | ResultType): DataType {
  if (typeof pattern === 'string') return pattern.endsWith('[]') ? arrayOf(UNTYPED) : UNTYPED;
  return typeof pattern === 'function' ? UNTYPED : pattern;
}

function describeAll(): FunctionInfo[] {
  const oidOf = oidAllocator();
  const callable = functionNames().flatMap((name) =>
    overloadsNamed(name).map(({ key, definition, overload }): FunctionInfo => {
      const { parameters, optional = [], rest } = overload;
      return {
        oid: oidOf(name, key),
        name,
        kind: definition.kind,
        parameters: [...parameters, ...optional].map(typeOf),
        optionalCount: optional.length,
        rest: rest && typeOf(rest),
        returns: 'returns' in overload ? typeOf(overload.returns) : { kind: 'record', fields: [] },
        acceptsNulls: 'acceptsNulls' in overload && overload.acceptsNulls === true,
        volatility: 'volatility' in definition ? definition.volatility : undefined,
      };
    }),
  );
  const routines = PG_TYPES.flatMap((type) =>
    TYPE_ROUTINES.map((each) => typeRoutineName(type, each)),
  );
  const shape = {
    kind: 'scalar',
    parameters: [UNTYPED],
    optionalCount: 0,
    returns: UNTYPED,
    acceptsNulls: false,
  } as const;
  return [
    ...callable,
    ...Array.from(new Set(routines), (name) => ({ ...shape, oid: oidOf(name), name })),
  ];
}

let described: readonly FunctionInfo[] | undefined;

export function builtInFunctions(): readonly FunctionInfo[] {
  return (described ??= describeAll());
}
