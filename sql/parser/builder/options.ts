import type { Expression, Option } from '../ast/index.js';
import type * as Tree from '../generated/SqlParser.js';
import { buildExpression } from './expressions.js';
import { buildIdentifiers, optional, word } from './names.js';
import { buildConstant, text } from './primaries.js';

export function bareWord(name: string): Expression {
  return { kind: 'name', parts: [name] };
}

export function buildWithOptions(context: Tree.WithOptionsContext | null): Option[] {
  return buildOptions(context?.optionList() ?? null);
}

export function buildOptions(context: Tree.OptionListContext | null): Option[] {
  return context?.option().map(buildOption) ?? [];
}

export function buildOption(context: Tree.OptionContext): Option {
  return {
    name: context.optionName().getText(),
    value: optional(context.optionValue(), buildOptionValue),
  };
}

export function buildOptionValue(context: Tree.OptionValueContext): Expression {
  return optional(context.expression(), buildExpression) ?? bareWord(word(context));
}

export function buildLooseOptions(context: Tree.LooseOptionListContext): Option[] {
  return context
    .looseOption()
    .map((option) => ({ name: option.optionName().getText(), value: buildLooseValue(option) }));
}

function buildLooseValue(context: Tree.LooseOptionContext): Expression | undefined {
  if (context._star) return text('*');
  const columns = context.identifierList();
  if (columns) return { kind: 'array', elements: buildIdentifiers(columns).map(text) };
  return (
    optional(context.optionValue(), buildOptionValue) ??
    optional(context.constant(), buildConstant) ??
    optional(context.label(), (label) => bareWord(word(label)))
  );
}
