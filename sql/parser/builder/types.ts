import type {
  Check,
  ColumnConstraint,
  ColumnDefinition,
  KeyConstraint,
  NamedType,
  ObjectType,
  TypeName,
} from '../ast/index.js';
import * as Tree from '../generated/SqlParser.js';
import { oneWordType } from '../tokens/constants.js';
import { buildExpression } from './expressions.js';
import { buildColumnPath, invalid, optional, unhandled, word } from './names.js';
import { buildWithOptions } from './options.js';

export const INTERVAL_TYPE: NamedType = oneWordType('interval');

export function buildType(context: Tree.DataTypeContext): TypeName {
  if (context instanceof Tree.PlainTypeContext) return buildNamedType(context.namedType());
  if (context instanceof Tree.IntervalTypeContext) return INTERVAL_TYPE;
  if (context instanceof Tree.ArrayTypeContext) {
    return { kind: 'array', element: buildType(context.dataType()) };
  }
  if (context instanceof Tree.ObjectTypeContext) {
    const policy = context._policy?.text as ObjectType['policy'];
    return { kind: 'object', policy, columns: context.columnDefinition().map(buildColumn) };
  }
  return unhandled(context);
}

export function buildNamedType(context: Tree.NamedTypeContext): NamedType {
  const qualified = context.label();
  const name = qualified ?? context.plainIdentifier();
  return {
    kind: 'named',
    schema: qualified ? word(context) : undefined,
    name: name ? word(name) : context._words.map((token) => token.text).join(' '),
    quoted: name?.start?.type === Tree.SqlParser.QuotedIdentifier,
    parameters: optional(context.typeParameters(), buildTypeParameters) ?? [],
  };
}

function buildTypeParameters(context: Tree.TypeParametersContext): number[] {
  const parameters = context.IntegerLiteral().map((number) => Number(number.getText()));
  if (!parameters.every(Number.isSafeInteger)) throw invalid(context, 'this size is too large');
  return parameters;
}

export function buildColumn(context: Tree.ColumnDefinitionContext): ColumnDefinition {
  const generation = context.generation();
  const constraints = context.columnConstraint().map(buildColumnConstraint);
  return {
    kind: 'column',
    ...buildColumnPath(context.columnPath()),
    type: optional(context.dataType(), buildType),
    constraints: generation ? [buildGeneration(generation), ...constraints] : constraints,
  };
}

function buildGeneration(context: Tree.GenerationContext): ColumnConstraint {
  return { kind: 'generated', expression: buildExpression(context.expression()) };
}

function buildColumnConstraint(context: Tree.ColumnConstraintContext): ColumnConstraint {
  if (context instanceof Tree.NamedConstraintContext) return buildKeyOrCheck(context);
  if (context instanceof Tree.NullabilityContext)
    return { kind: context.NOT() ? 'notNull' : 'null' };
  if (context instanceof Tree.GeneratedValueContext) return buildGeneration(context.generation());
  if (context instanceof Tree.DefaultValueContext) {
    return { kind: 'default', expression: buildExpression(context.expression()) };
  }
  if (context instanceof Tree.IdentityContext) {
    return { kind: 'identity', always: context.ALWAYS() !== null };
  }
  if (context instanceof Tree.ColumnStorageContext) {
    return { kind: 'storage', options: buildWithOptions(context.withOptions()) };
  }
  if (context instanceof Tree.ColumnIndexContext) {
    const method = context.identifier();
    if (!method) return { kind: 'indexOff' };
    return {
      kind: 'index',
      method: word(method),
      options: buildWithOptions(context.withOptions()),
    };
  }
  return unhandled(context);
}

export function buildKeyOrCheck(
  context: Tree.NamedConstraintContext | Tree.TableConstraintContext,
): Check | Omit<KeyConstraint, 'columns'> {
  const name = optional(context.constraintName()?.identifier(), word);
  const check = context.check();
  if (check) return { kind: 'check', name, expression: buildExpression(check.expression()) };
  return { kind: context.key()!.UNIQUE() ? 'unique' : 'primaryKey', name };
}
