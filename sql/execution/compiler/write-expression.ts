// Turns an expression into statements of a loop. The same compiler gives the value of an expression
// without columns, by running a loop over one row: there is no interpreter.
import {
  converter,
  type DataType,
  identity,
  layoutOf,
  SqlError,
  type Value,
} from '../../../values/index.js';
import type { CallSite } from '../../functions/definition.js';
import { entryOfKind } from '../../functions/registry.js';
import { memoize } from '../../memoize.js';
import {
  type Call,
  type Cast,
  columnsOf,
  type Expression,
  type Form,
  isCallOf,
  isInvariant,
  isVolatile,
} from '../../planner/expression.js';
import { chunkOf } from '../chunk.js';
import type { Environment, Evaluated } from './environment.js';
import { Kernel } from './kernel.js';
import { anyNull, boxed, type LoopWriter, NEVER, type Operand } from './loop-writer.js';

type Compound = Call | Cast | Form;

export function writeExpression(writer: LoopWriter, expression: Expression): Operand {
  switch (expression.kind) {
    case 'column':
      return writer.read(expression);
    case 'constant':
      return {
        value: writer.reference(() => expression.value),
        isNull: expression.value === null ? 'true' : NEVER,
      };
    case 'parameter':
      return hoisted(
        writer,
        writer.reference((environment) => environment.parameter(expression.slot)),
      );
    default: {
      if (isInvariant(expression)) return writeInvariant(writer, expression);
      const columns = columnsOf([expression]);
      if (!writer.canCache(columns) || isVolatile(expression))
        return writeCompound(writer, expression);
      return writer.unboxed(
        writer.perEntry(columns[0]!, () => boxed(writeCompound(writer, expression))),
      );
    }
  }
}

/** Code that is true when the condition is neither false nor NULL. */
export function writeCondition(writer: LoopWriter, condition: Expression): string {
  const { value, isNull } = writeExpression(writer, condition);
  return isNull === NEVER ? value : `(!${isNull} && ${value})`;
}

const ONE_ROW = chunkOf({ rowCount: 1, vectors: [] }, []);

const singleValueKernel = memoize(
  (expression: Compound) =>
    new Kernel<undefined, Value>([], (writer) => {
      const result = writer.hoist('null', 'let');
      writer.line(`${result} = ${boxed(writeCompound(writer, expression))};`);
      writer.returns(result);
    }),
);

/** The value of an expression without columns. */
export function evaluate(expression: Expression, environment: Environment): Value {
  switch (expression.kind) {
    case 'constant':
      return expression.value;
    case 'parameter':
      return environment.parameter(expression.slot);
    case 'column':
      throw new SqlError('invalidReference', `The column ${expression.name} cannot be used here`);
    default:
      // A list of 50,000 parameters would be more variables than a function can have.
      if (isCallOf(expression, '$array'))
        return expression.args.map((element) => evaluateElement(element, environment));
      return singleValueKernel(expression).bind(environment)(ONE_ROW, undefined);
  }
}

/** Such an element is a converted parameter, and writing a loop for each would take seconds. */
function evaluateElement(element: Expression, environment: Environment): Value {
  if (element.kind !== 'cast') return evaluate(element, environment);
  const value = evaluate(element.args[0]!, environment);
  return value === null ? null : conversionOf(element)(value);
}

export function evaluateOnce(expression: Expression, environment: Environment): Evaluated {
  return environment.remember(expression, () => evaluate(expression, environment));
}

export function callSiteOf(
  args: readonly Expression[],
  resultType: DataType,
  environment: Environment,
): CallSite {
  const constantOf = (argument: Expression): Value | undefined => {
    const evaluated = isInvariant(argument) ? evaluateOnce(argument, environment) : undefined;
    return evaluated && 'value' in evaluated ? evaluated.value : undefined;
  };
  const { context, random } = environment;
  const types = args.map(({ type }) => type);
  return { types, constants: args.map(constantOf), resultType, context, random };
}

function hoisted(writer: LoopWriter, value: string): Operand {
  return { value, isNull: writer.hoist(`${value} === null`) };
}

function writeInvariant(writer: LoopWriter, expression: Compound): Operand {
  const evaluated = writer.reference((environment) => evaluateOnce(expression, environment));
  writer.line(`if (${writer.hoist(`'error' in ${evaluated}`)}) throw ${evaluated}.error;`);
  return hoisted(writer, writer.hoist(`${evaluated}.value`));
}

function writeCompound(writer: LoopWriter, expression: Compound): Operand {
  switch (expression.kind) {
    case 'call':
      return writeCall(writer, expression);
    case 'cast':
      return writeCast(writer, expression);
    case 'and':
    case 'or':
      return writeJunction(writer, expression);
    case 'case':
      return writeCase(writer, expression);
    case 'coalesce':
      return writeCoalesce(writer, expression);
    case 'isNull':
      return { value: writeExpression(writer, expression.args[0]!).isNull, isNull: NEVER };
  }
}

/** Variables for a result that starts as NULL. Its stand-in is of the kind that it will hold. */
function declareResult(writer: LoopWriter, type: DataType): Operand {
  const standIns = {
    boolean: 'false',
    int32: '0',
    float64: '0',
    int64: '0',
    list: 'null',
    dictionary: 'null',
  };
  return {
    value: writer.define(standIns[layoutOf(type)], 'let'),
    isNull: writer.define('true', 'let'),
  };
}

function assign(result: Operand, source: Operand): string {
  return `if (!${source.isNull}) { ${result.value} = ${source.value}; ${result.isNull} = false; }`;
}

/** Evaluates `code` unless `skip` holds, and is NULL then. */
function writeGuarded(
  writer: LoopWriter,
  type: DataType,
  skip: string,
  code: string,
  mayGiveNull: boolean,
): Operand {
  const compute = (): Operand =>
    mayGiveNull ? writer.unboxed(code) : { value: writer.define(code), isNull: NEVER };
  if (skip === NEVER) return compute();
  const result = declareResult(writer, type);
  writer.line(`if (!(${skip})) {`);
  writer.line(`${assign(result, compute())} }`);
  return result;
}

function writeCall(writer: LoopWriter, call: Call): Operand {
  const { overload } = entryOfKind(call.key, 'scalar');
  const args = call.args.map((argument) => writeExpression(writer, argument));
  const skip = overload.acceptsNulls ? NEVER : anyNull(args);
  const values = args.map((argument) => (overload.acceptsNulls ? boxed(argument) : argument.value));
  const inlined = overload.inline?.(
    values,
    call.args.map(({ type }) => type),
  );
  if (inlined !== undefined) return writeGuarded(writer, call.type, skip, inlined, false);
  const implementation = writer.reference((environment) => {
    if ('run' in overload) return overload.run;
    const site = callSiteOf(call.args, call.type, environment);
    // It would never be called, and need not cope with the NULL.
    if (!overload.acceptsNulls && site.constants.includes(null)) return undefined;
    return overload.bind(site);
  });
  return writeGuarded(writer, call.type, skip, `${implementation}(${values.join(', ')})`, true);
}

function nullOnFailure(convert: (value: Value) => Value): (value: Value) => Value {
  return (value) => {
    try {
      return convert(value);
    } catch (error) {
      if (error instanceof SqlError) return null;
      throw error;
    }
  };
}

function conversionOf({ args, type, mode }: Cast): (value: Value) => Value {
  const convert = converter(args[0]!.type, type, mode === 'try' ? 'explicit' : mode);
  return mode === 'try' && convert !== identity ? nullOnFailure(convert) : convert;
}

function writeCast(writer: LoopWriter, cast: Cast): Operand {
  const operand = writeExpression(writer, cast.args[0]!);
  const convert = conversionOf(cast);
  if (convert === identity) return operand;
  const code = `${writer.reference(() => convert)}(${operand.value})`;
  return writeGuarded(writer, cast.type, operand.isNull, code, true);
}

function writeJunction(writer: LoopWriter, { kind, args }: Form): Operand {
  const decisive = kind === 'or';
  const value = writer.define(String(!decisive), 'let');
  const isNull = writer.define('false', 'let');
  const label = writer.name('junction');
  let nullable = false;
  writer.line(`${label}: {`);
  for (const argument of args) {
    writer.line('{');
    const operand = writeExpression(writer, argument);
    nullable ||= operand.isNull !== NEVER;
    writer.line(`if (${operand.isNull}) ${isNull} = true;`);
    writer.line(`else if (${operand.value} === ${decisive}) {`);
    writer.line(`${value} = ${decisive}; ${isNull} = false; break ${label}; } }`);
  }
  writer.line('}');
  return { value, isNull: nullable ? isNull : NEVER };
}

function writeCase(writer: LoopWriter, { type, args }: Form): Operand {
  const result = declareResult(writer, type);
  const label = writer.name('branches');
  writer.line(`${label}: {`);
  for (let index = 0; index + 1 < args.length; index += 2) {
    writer.line(`if (${writeCondition(writer, args[index]!)}) {`);
    writer.line(`${assign(result, writeExpression(writer, args[index + 1]!))} break ${label}; }`);
  }
  writer.line(`${assign(result, writeExpression(writer, args.at(-1)!))} }`);
  return result;
}

function writeCoalesce(writer: LoopWriter, { type, args }: Form): Operand {
  const result = declareResult(writer, type);
  for (const argument of args) {
    writer.line(`if (${result.isNull}) {`);
    writer.line(`${assign(result, writeExpression(writer, argument))} }`);
  }
  return result;
}
