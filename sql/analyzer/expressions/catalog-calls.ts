// Calls and casts whose result depends on the catalog.
import { type DataType, INTEGER, isIntegerType, TEXT, UNTYPED } from '../../../values/index.js';
import { inventoryOf } from '../../catalog/inventory/inventory.js';
import { entryOfKind } from '../../functions/registry.js';
import { constant, type Expression } from '../../planner/expression.js';
import type { Analysis } from '../context.js';
import { coerce } from './coerce.js';
import { callWith } from './resolve-call.js';

/** A `regtype` is not among them, since the types are the same in every catalog. */
const REFERENCE_KINDS = ['regclass', 'regnamespace', 'regproc'];

/** A call of a scalar function, with what its definition asks of the catalog. */
export function callWithCatalog(
  name: string,
  args: readonly Expression[],
  { catalog, searchPath }: Analysis,
): Expression {
  const call = callWith(name, args);
  const { fromCatalog } = entryOfKind(call.key, 'scalar').definition;
  if (!fromCatalog) return call;
  const facts = constant(fromCatalog(inventoryOf(catalog.state), searchPath), UNTYPED);
  return { ...call, args: [facts, ...call.args] };
}

/** A cast of a name or an OID to a type such as `regclass`. Undefined for any other cast. */
export function lookUpReference(
  operand: Expression,
  { kind }: DataType,
  orNull: boolean,
  analysis: Analysis,
): Expression | undefined {
  if (!REFERENCE_KINDS.includes(kind)) return undefined;
  if (isIntegerType(operand.type)) {
    return callWithCatalog(`$${kind}`, [coerce(operand, INTEGER)], analysis);
  }
  if (!['text', 'character', 'untyped'].includes(operand.type.kind)) return undefined;
  return callWithCatalog(orNull ? `to_${kind}` : `$${kind}`, [coerce(operand, TEXT)], analysis);
}
