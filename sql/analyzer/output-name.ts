import { formatExpression } from '../parser/index.js';
import type * as syntax from '../parser/index.js';

/** The name of a select item that has no alias, as CrateDB gives it. */
export function outputName(node: syntax.Expression): string {
  return node.kind === 'call' ? node.name.at(-1)! : describe(node);
}

function describe(node: syntax.Expression): string {
  switch (node.kind) {
    case 'name':
      return node.parts.at(-1)!;
    case 'subscript':
      return `${describe(node.base)}[${describe(node.index)}]`;
    case 'binary':
      return `(${describe(node.left)} ${node.operator.toUpperCase()} ${describe(node.right)})`;
    case 'call':
      return `${node.name.join('.')}(${node.star ? '*' : node.args.map(describe).join(', ')})`;
    default:
      return formatExpression(node);
  }
}
