// Puts the columns and constraints of CREATE TABLE or ADD COLUMN into a draft.
import type { Column as ColumnRecord } from '../../../cluster/index.js';
import {
  BIGINT,
  INTEGER,
  OBJECT,
  setting,
  settingKinds,
  SMALLINT,
  SqlError,
  UNTYPED,
} from '../../../values/index.js';
import { resolveType } from '../../analyzer/type-names.js';
import type { QualifiedName } from '../../catalog/catalog.js';
import type { TableDraft } from '../../catalog/table-draft.js';
import { labelOf, pathOf, schemaOf } from '../../catalog/table-schema.js';
import { formatExpression } from '../../parser/index.js';
import type * as syntax from '../../parser/index.js';
import { optionTexts, readOptions } from '../options.js';
import type { Execution } from '../statement.js';

const STORAGE_OPTIONS = {
  columnStore: setting(
    'columnstore',
    settingKinds.boolean,
    true,
    'No effect: every column is stored as a column.',
  ),
};

const SERIAL_TYPES = new Map([
  ...['smallserial', 'serial2'].map((name) => [name, SMALLINT] as const),
  ...['serial', 'serial4'].map((name) => [name, INTEGER] as const),
  ...['bigserial', 'serial8'].map((name) => [name, BIGINT] as const),
]);

/** A column may have only one constraint from each of these. */
const EXCLUSIVE_CONSTRAINTS: Record<string, readonly syntax.ColumnConstraint['kind'][]> = {
  'DEFAULT or GENERATED': ['default', 'generated', 'identity'],
  INDEX: ['index', 'indexOff'],
  STORAGE: ['storage'],
};

export function addElements(
  draft: TableDraft,
  elements: readonly syntax.TableElement[],
  table: QualifiedName,
  execution: Execution,
): void {
  const adder = new ElementAdder(draft, table, execution);
  for (const element of elements) if (element.kind === 'column') adder.addColumn(element, []);
  for (const element of elements) if (element.kind !== 'column') adder.addConstraint(element);
}

function objectIn(type: syntax.TypeName | undefined): syntax.ObjectType | undefined {
  return type?.kind === 'array'
    ? objectIn(type.element)
    : type?.kind === 'object'
      ? type
      : undefined;
}

/** An object's keys are added as columns of their own, since they may have constraints. */
function withoutKeys(type: syntax.TypeName): syntax.TypeName {
  if (type.kind === 'array') return { ...type, element: withoutKeys(type.element) };
  return type.kind === 'object' ? { ...type, columns: [] } : type;
}

class ElementAdder {
  readonly #draft: TableDraft;
  readonly #table: QualifiedName;
  readonly #execution: Execution;

  constructor(draft: TableDraft, table: QualifiedName, execution: Execution) {
    this.#draft = draft;
    this.#table = table;
    this.#execution = execution;
  }

  addColumn(definition: syntax.ColumnDefinition, parent: readonly string[]): void {
    const path = [...parent, ...pathOf(definition)];
    const { type } = definition;
    const serialType = type?.kind === 'named' ? SERIAL_TYPES.get(type.name) : undefined;
    const constraints: readonly syntax.ColumnConstraint[] = serialType
      ? [{ kind: 'identity', always: false }, ...definition.constraints]
      : definition.constraints;
    refuseContradictions(labelOf(path), constraints);
    this.#addParents(path);
    // The grammar lets only a generated column go without a type.
    this.#draft.addColumn(path, serialType ?? (type ? resolveType(withoutKeys(type)) : UNTYPED));
    for (const child of objectIn(type)?.columns ?? []) this.addColumn(child, path);
    for (const constraint of constraints) this.#constrain(path, constraint);
  }

  addConstraint(element: Exclude<syntax.TableElement, syntax.ColumnDefinition>): void {
    switch (element.kind) {
      case 'check':
        return this.#addCheck(element, []);
      case 'unique':
        throw uniqueIsUnsupported();
      case 'primaryKey':
        if (this.#draft.definition.primaryKey.length > 0) {
          throw new SqlError('invalidDefinition', 'The table has more than one PRIMARY KEY');
        }
        for (const column of element.columns)
          this.#draft.addToPrimaryKey(pathOf(column), element.name);
        return;
      case 'index':
        return this.#draft.addIndex(
          element.name,
          element.columns.map(pathOf),
          this.#indexMethod(element),
        );
    }
  }

  /** `o['a']['b']` makes the objects that it lies in, if they are not there. */
  #addParents(path: readonly string[]): void {
    for (let depth = 1; depth < path.length; depth++) {
      const parent = path.slice(0, depth);
      if (!schemaOf(this.#draft.definition).find(parent)) this.#draft.addColumn(parent, OBJECT);
    }
  }

  #constrain(path: readonly string[], constraint: syntax.ColumnConstraint): void {
    const change = (changes: Partial<ColumnRecord>): void =>
      this.#draft.changeColumn(path, changes);
    switch (constraint.kind) {
      case 'null':
        return;
      case 'notNull':
        return change({ notNull: true });
      case 'primaryKey':
        return this.#draft.addToPrimaryKey(path, constraint.name);
      case 'unique':
        throw uniqueIsUnsupported();
      case 'check':
        return this.#addCheck(constraint, path);
      case 'default':
        return change({ defaultExpression: formatExpression(constraint.expression) });
      case 'generated':
        return change({ generatedExpression: formatExpression(constraint.expression) });
      case 'identity':
        return change({ identity: constraint.always ? 'always' : 'byDefault', notNull: true });
      case 'indexOff':
        return change({ index: 'none', indexMethod: { name: 'off', options: new Map() } });
      case 'index':
        return change({ indexMethod: this.#indexMethod(constraint) });
      case 'storage': {
        const { analysisAt, state, environment } = this.#execution;
        return change(
          readOptions(STORAGE_OPTIONS, constraint.options, analysisAt(state))(environment),
        );
      }
    }
  }

  #indexMethod({ method, options }: { method: string; options: readonly syntax.Option[] }) {
    const { analysisAt, state, environment } = this.#execution;
    return { name: method, options: optionTexts(options, analysisAt(state))(environment) };
  }

  #addCheck({ name, expression }: syntax.Check, path: readonly string[]): void {
    const { checks } = this.#draft.definition;
    const stem = [this.#table.schema, this.#table.name, ...path, 'check'].join('_');
    let generated = stem;
    for (let number = 1; checks.some((check) => check.name === generated); number++)
      generated = `${stem}${number}`;
    this.#draft.change({
      checks: [...checks, { name: name ?? generated, expression: formatExpression(expression) }],
    });
  }
}

function refuseContradictions(
  label: string,
  constraints: readonly syntax.ColumnConstraint[],
): void {
  const count = (kinds: readonly string[]): number =>
    constraints.filter(({ kind }) => kinds.includes(kind)).length;
  if (count(['null']) > 0 && count(['notNull', 'primaryKey', 'identity']) > 0)
    throw new SqlError('invalidDefinition', `Column ${label} is declared both NULL and not`);
  for (const [words, kinds] of Object.entries(EXCLUSIVE_CONSTRAINTS)) {
    if (count(kinds) > 1)
      throw new SqlError('invalidDefinition', `Column ${label} has more than one ${words} clause`);
  }
}

function uniqueIsUnsupported(): SqlError {
  return new SqlError(
    'unsupported',
    'UNIQUE is not supported: only a PRIMARY KEY can be kept unique across shards',
  );
}
