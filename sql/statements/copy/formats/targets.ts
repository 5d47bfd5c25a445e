import type { TableDefinition } from '../../../../cluster/index.js';
import {
  type DataType,
  describeValue,
  nearestName,
  SqlError,
  UNTYPED,
} from '../../../../values/index.js';
import { labelOf, schemaOf, type TableColumn } from '../../../catalog/table-schema.js';
import { validateColumnName } from '../../../catalog/validate-definition.js';
import type * as syntax from '../../../parser/index.js';
import { acceptsNewColumns } from '../../../writing/new-columns.js';

/** A column that a file's values may go into. */
export interface Target {
  readonly path: readonly string[];
  readonly label: string;
  /** Untyped if the table does not have it yet. */
  readonly type: DataType;
  /** Whether a row that leaves it out gets something other than NULL. */
  readonly hasDefault: boolean;
}

/** What a worker must know of the table, as plain data. */
export interface Targets {
  /** Those that a file may name. */
  readonly named: readonly Target[];
  /** Those of the fields of a file without names. */
  readonly positional: readonly Target[];
  /** What becomes of any other name: a column list leaves it out, and a dynamic table adds it. */
  readonly others: 'ignore' | 'add' | 'refuse';
}

export function targetsOf(
  definition: TableDefinition,
  listed: readonly syntax.ColumnPath[],
): Targets {
  const schema = schemaOf(definition);
  const isDynamic = acceptsNewColumns(definition);
  if (listed.length === 0) {
    return {
      named: schema.allColumns.map(targetOf),
      positional: schema.columns.map(targetOf),
      others: isDynamic ? 'add' : 'refuse',
    };
  }
  const named = listed.map(({ name, path: keys }) => {
    const path = [name, ...keys];
    const column = schema.find(path);
    if (column) return targetOf(column);
    if (isDynamic || schema.find([name])?.type.kind === 'object') return newTarget(path);
    throw new SqlError('unknownColumn', `Column ${labelOf(path)} unknown`);
  });
  const repeated = repeatedTarget(named);
  if (repeated) throw new SqlError('syntax', `Column ${repeated.label} is named more than once`);
  return { named, positional: named, others: 'ignore' };
}

function targetOf({ path, label, type, record }: TableColumn): Target {
  // A key that is left out is not in its object, and an object may have keys with defaults.
  const hasDefault =
    record.defaultExpression !== undefined || path.length > 1 || type.kind === 'object';
  return { path, label, type, hasDefault };
}

function newTarget(path: readonly string[]): Target {
  validateColumnName(path);
  return { path, label: labelOf(path), type: UNTYPED, hasDefault: true };
}

export function repeatedTarget(targets: readonly (Target | undefined)[]): Target | undefined {
  const labels = new Set<string>();
  return targets.find((target) => target && labels.size === labels.add(target.label).size);
}

/** `o['key']` names a key of the object `o`. */
function pathOf(name: string): string[] {
  const [, column, keys] = /^([^[]+)\['(.*)'\]$/.exec(name) ?? [];
  if (column === undefined) return [name];
  return [column, ...keys!.split("']['").map((key) => key.replaceAll("''", "'"))];
}

/** `Order ID`, `order_id` and `orderId` are one name. */
function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_.-]+/g, '');
}

/** Finds the column that a name in a file stands for. */
export class TargetNames {
  readonly #targets: Targets;
  readonly #exact: Map<string, Target>;
  /** Undefined for a name that could be either of two columns. */
  readonly #folded = new Map<string, Target | undefined>();

  constructor(targets: Targets, match: 'exact' | 'loose') {
    this.#targets = targets;
    this.#exact = new Map(targets.named.map((target) => [target.label, target]));
    for (const target of match === 'loose' ? targets.named : []) {
      const name = fold(target.label);
      this.#folded.set(name, this.#folded.has(name) ? undefined : target);
    }
  }

  find(name: string): Target | undefined {
    return this.#exact.get(name) ?? this.#folded.get(fold(name));
  }

  /** Undefined if the name's values are left out. It throws if the table cannot take them. */
  resolve(name: string): Target | undefined {
    const known = this.find(name);
    if (known || this.#targets.others === 'ignore') return known;
    const path = pathOf(name);
    const isInObject = path.length > 1 && this.#exact.get(path[0]!)?.type.kind === 'object';
    if (isInObject || this.#targets.others === 'add') return newTarget(path);
    const nearest = nearestName(name, this.#exact.keys());
    throw new SqlError(
      'unknownColumn',
      `Column ${describeValue(name)} unknown. ${nearest === undefined ? '' : `Is it ${nearest}? `}` +
        'To leave it out, list the wanted columns: COPY table (a, b) FROM ...',
    );
  }
}
