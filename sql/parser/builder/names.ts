import type { ParserRuleContext, ParseTree } from 'antlr4ng';
import type { ColumnPath } from '../ast/index.js';
import type * as Tree from '../generated/SqlParser.js';
import { syntaxError } from '../source-errors.js';
import { firstToken } from '../tokens/token.js';

/** The value of a rule's first token: a name, a keyword in lower case, or a symbol. */
export function word(context: ParserRuleContext): string {
  return firstToken(context).text;
}

export function optionalWord(context: ParserRuleContext | null | undefined): string | undefined {
  return context ? word(context) : undefined;
}

/** The values of a rule's own tokens, joined by spaces. */
export function words(context: ParserRuleContext): string {
  return context.children.map((child) => child.getText()).join(' ');
}

export function optional<Context, Node>(
  context: Context | null | undefined,
  build: (context: Context) => Node,
): Node | undefined {
  return context ? build(context) : undefined;
}

/** The parts of any dotted name. */
export function buildName(context: ParserRuleContext): string[] {
  return context.children.filter((_, index) => index % 2 === 0).map((part) => part.getText());
}

export function buildNames(context: Tree.QualifiedNamesContext | null): string[][] {
  return context?.qualifiedName().map(buildName) ?? [];
}

export function buildIdentifiers(context: Tree.IdentifierListContext | null): string[] {
  return context?.identifier().map(word) ?? [];
}

export function buildColumnPath(context: Tree.ColumnPathContext): ColumnPath {
  return { name: word(context), path: context.StringLiteral().map((key) => key.getText()) };
}

export function buildColumnList(context: Tree.ColumnListContext | null): ColumnPath[] {
  return context?.columnPath().map(buildColumnPath) ?? [];
}

/** For what the grammar lets through, since the message is clearer from here. */
export function invalid(context: ParserRuleContext, problem: string): Error {
  const { source, start } = firstToken(context);
  return syntaxError(source, start, problem);
}

/** The generated classes form no union, so the compiler cannot tell that all are handled. */
export function unhandled(context: ParseTree): never {
  throw new Error(`No syntax tree is built for ${context.constructor.name}`);
}
