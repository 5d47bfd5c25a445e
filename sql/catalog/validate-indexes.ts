import type { IndexMethod, TableDefinition } from '../../cluster/index.js';
import {
  innermostType,
  type Setting,
  setting,
  type SettingKind,
  settingKinds,
  SqlError,
  type TypeKind,
  typeName,
} from '../../values/index.js';
import type { TableColumn, TableSchema } from './table-schema.js';

const distance: SettingKind<string> = {
  expected: 'a distance, such as 50m or 0.5km',
  read: (text) =>
    /^\d+(\.\d+)?\s*(in|inch|yd|yards?|mi|miles|[kcm]?m|(kilo|centi|milli)?meters)?$/.test(text)
      ? text
      : undefined,
  format: String,
};

const upToHalf: SettingKind<number> = {
  expected: 'a number from 0 to 0.5',
  read: (text) =>
    /\d/.test(text) && Number(text) >= 0 && Number(text) <= 0.5 ? Number(text) : undefined,
  format: String,
};

const ANALYZER = setting(
  'analyzer',
  settingKinds.nonEmptyText,
  'standard',
  'What splits the text into words.',
);

const GRID_OPTIONS = [
  setting('precision', distance, '50m', 'The size of the smallest cell.'),
  setting('distance_error_pct', upToHalf, 0.025, "The error allowed, as a part of a shape's size."),
  setting(
    'tree_levels',
    settingKinds.optional(settingKinds.integer(1)),
    undefined,
    'The depth of the tree.',
  ),
];

interface Method {
  readonly serves: (kind: TypeKind) => boolean;
  readonly options: readonly Setting<unknown>[];
}

const isShape = (kind: TypeKind): boolean => kind === 'geo_shape';
const isScalar = (kind: TypeKind): boolean => kind !== 'object';

const METHODS = new Map<string, Method>([
  ['off', { serves: isScalar, options: [] }],
  ['plain', { serves: isScalar, options: [] }],
  ['fulltext', { serves: (kind) => kind === 'text', options: [ANALYZER] }],
  ['geohash', { serves: isShape, options: GRID_OPTIONS }],
  ['quadtree', { serves: isShape, options: GRID_OPTIONS }],
  ['bkdtree', { serves: isShape, options: [] }],
]);

/** Holds the INDEX clauses of columns, and the named indexes, to their methods' rules. */
export function validateIndexes(schema: TableSchema, { indexes }: TableDefinition): void {
  for (const column of schema.allColumns) {
    const { indexMethod } = column.record;
    if (indexMethod) validateMethod(indexMethod, column);
    if (indexMethod?.name === 'fulltext' && schema.partitionColumns.includes(column))
      throw invalid(`The partition column ${column.label} cannot have a full-text index`);
  }
  for (const index of indexes) {
    const { name, method, columns } = index;
    if (schema.find([name]) || indexes.find((each) => each.name === name) !== index)
      throw invalid(`The index ${name} has the name of a column or of another index`);
    if (method.name !== 'fulltext' && method.name !== 'plain')
      throw invalid(`The index ${name} must use FULLTEXT or PLAIN`);
    if (new Set(columns).size < columns.length)
      throw invalid(`The index ${name} names a column twice`);
    for (const column of schema.allColumns)
      if (columns.includes(column.id)) validateMethod(method, column);
  }
}

function validateMethod({ name, options }: IndexMethod, { label, type }: TableColumn): void {
  const method = METHODS.get(name);
  if (!method) {
    const known = [...METHODS.keys()].filter((each) => each !== 'off');
    throw invalid(`Unknown index method "${name}". The methods are: ${known.join(', ')}`);
  }
  if (!method.serves(innermostType(type).kind)) {
    throw invalid(
      `Column ${label} is of type ${typeName(type)}, so its index cannot be ${name.toUpperCase()}`,
    );
  }
  for (const [key, text] of options) {
    const option = method.options.find((each) => each.name === key);
    if (!option) {
      const known = method.options.map((each) => each.name).join(', ') || 'none';
      throw new SqlError(
        'invalidSetting',
        `Unknown option "${key}" for a ${name} index. Its options are: ${known}`,
      );
    }
    option.parse(text);
  }
}

function invalid(message: string): SqlError {
  return new SqlError('invalidDefinition', message);
}
