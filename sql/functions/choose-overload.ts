import {
  arrayOf,
  canCast,
  commonTypeOfAll,
  converter,
  type DataType,
  elementTypeOf,
  isInstantType,
  isNumberType,
  NUMERIC,
  SqlError,
  TEXT,
  typePrecedence,
  UNTYPED,
} from '../../values/index.js';
import type { Signature, TypePattern } from './definition.js';
import type { Entry } from './registry.js';

export interface ArgumentType {
  readonly type: DataType;
  /** A string literal, NULL or parameter, which takes whatever type its place calls for. */
  readonly flexible: boolean;
  /** A string literal's text. */
  readonly literal?: string | undefined;
}

export interface Choice {
  readonly entry: Entry;
  /** What each argument must be converted to. */
  readonly types: readonly DataType[];
  /** What `T` stands for. */
  readonly variable: DataType;
}

const Cost = {
  exact: 0,
  generic: 1,
  flexible: 2,
  widening: 4,
  narrowing: 200,
  conversion: 400,
  guess: 1000,
};

/** The overload that needs the cheapest conversions, or undefined if none takes the arguments. */
export function chooseOverload(
  entries: readonly Entry[],
  args: readonly ArgumentType[],
): Choice | undefined {
  let best: (Choice & { cost: number }) | undefined;
  for (const entry of entries) {
    const patterns = patternsFor(entry.overload, args.length);
    const variable = patterns && solveVariable(patterns, args);
    if (!patterns || !variable) continue;
    const types = patterns.map((pattern, index) => targetType(pattern, args[index]!, variable));
    const cost = args.reduce(
      (sum, argument, index) => sum + costOf(argument, patterns[index]!, types[index]!),
      guessesArray(args, types) ? Cost.guess : 0,
    );
    const winsTie =
      cost === best?.cost && !readsLiterals(best.types, args) && readsLiterals(types, args);
    if (winsTie || cost < (best?.cost ?? Infinity)) best = { entry, types, variable, cost };
  }
  return best;
}

/** Only its text tells whether the literal in `now() - '1 day'` is a timestamp or an interval. */
function readsLiterals(types: readonly DataType[], args: readonly ArgumentType[]): boolean {
  try {
    for (const [index, { literal }] of args.entries()) {
      if (literal !== undefined) converter(TEXT, types[index]!, 'explicit')(literal);
    }
    return true;
  } catch (error) {
    if (error instanceof SqlError) return false;
    throw error;
  }
}

/** The type to which all the values can be converted. Flexible ones count only among themselves. */
export function unifyTypes(args: readonly ArgumentType[]): DataType | undefined {
  const firm = args.filter(({ flexible, type }) => !flexible && type.kind !== 'untyped');
  const unified = commonTypeOfAll((firm.length > 0 ? firm : args).map(({ type }) => type));
  return unified && withoutLimits(unified);
}

/** So that a longer literal is compared with a column instead of being refused. */
export function withoutLimits(type: DataType): DataType {
  if (type.kind === 'array') return arrayOf(withoutLimits(type.element));
  if (type.kind === 'text') return TEXT;
  return type.kind === 'numeric' ? NUMERIC : type;
}

function patternsFor(signature: Signature, count: number): TypePattern[] | undefined {
  const { parameters, optional = [], rest } = signature;
  const listed = [...parameters, ...optional];
  if (count < parameters.length || (count > listed.length && !rest)) return undefined;
  return Array.from({ length: count }, (_, index) => listed[index] ?? rest!);
}

/** What an argument holds, if it can stand for an array. */
function elementOf({ type, flexible }: ArgumentType): DataType | undefined {
  return elementTypeOf(type) ?? (flexible || type.kind === 'untyped' ? UNTYPED : undefined);
}

function solveVariable(
  patterns: readonly TypePattern[],
  args: readonly ArgumentType[],
): DataType | undefined {
  const uses: ArgumentType[] = [];
  for (const [index, pattern] of patterns.entries()) {
    const argument = args[index]!;
    if (pattern === 'T') uses.push(argument);
    if (pattern !== 'T[]' && pattern !== 'any[]') continue;
    const element = elementOf(argument);
    if (!element) return undefined;
    if (pattern === 'T[]') uses.push({ type: element, flexible: argument.flexible });
  }
  return unifyTypes(uses);
}

function targetType(pattern: TypePattern, argument: ArgumentType, variable: DataType): DataType {
  switch (pattern) {
    case 'any':
      return argument.type;
    case 'any[]':
      if (argument.type.kind === 'text') return arrayOf(TEXT);
      return arrayOf(elementOf(argument) ?? UNTYPED);
    case 'T':
      return variable;
    case 'T[]':
      return arrayOf(variable);
    default:
      // `object` and `numeric` in a signature mean any object and any numeric.
      return pattern.kind === argument.type.kind && pattern.kind !== 'array'
        ? argument.type
        : pattern;
  }
}

/** Whether only a literal would make it a call on arrays: `1 || 'a'` joins texts. */
function guessesArray(args: readonly ArgumentType[], targets: readonly DataType[]): boolean {
  return (
    targets.some(({ kind }) => kind === 'array') && !args.some(({ type }) => elementTypeOf(type))
  );
}

function costOf(argument: ArgumentType, pattern: TypePattern, target: DataType): number {
  const generic = typeof pattern === 'string' ? Cost.generic : 0;
  if (argument.flexible || argument.type.kind === 'untyped') {
    // The elements of `['a']` may be anything, but it is an array.
    if (argument.type.kind === 'array' && !canCast(argument.type, target, 'explicit'))
      return Infinity;
    // What has no type at all leans to none, so that `substr(name, $1)` takes a position.
    const staysText = argument.type.kind === 'text' && target.kind === 'text';
    // A value of an ignored object may be a fraction, which `sum` must not cut down.
    const mayLose = !argument.flexible && isNumberType(target) && target.kind !== 'double';
    return generic + (staysText ? Cost.exact : Cost.flexible) + (mayLose ? Cost.generic : 0);
  }
  return generic + conversionCost(argument.type, target);
}

function conversionCost(from: DataType, to: DataType): number {
  if (from.kind === 'array' && to.kind === 'array') return conversionCost(from.element, to.element);
  if (from.kind === to.kind) return Cost.exact;
  if (from.kind === 'untyped') return Cost.flexible;
  if (!canCast(from, to, 'implicit')) return Infinity;
  // Its precedence lies among the numbers', yet `1.5 * text` does not mean an interval.
  if (to.kind === 'interval') return Cost.conversion + Cost.narrowing;
  const distance = typePrecedence(to) - typePrecedence(from);
  const related =
    (isNumberType(from) && isNumberType(to)) || (isInstantType(from) && isInstantType(to));
  if (related && distance > 0) return Cost.widening + distance;
  return (related ? Cost.narrowing : Cost.conversion) + Math.abs(distance);
}
