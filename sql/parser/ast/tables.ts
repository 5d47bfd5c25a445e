/** Types, columns and the statements that define tables, views, schemas and analyzers. */
import type { Expression } from './expressions.js';
import type { PartitionValue, Query } from './queries.js';

/** A type as it is written; nothing here says that it exists. */
export type TypeName = NamedType | ArrayType | ObjectType;

export interface NamedType {
  readonly kind: 'named';
  readonly schema: string | undefined;
  /** The words joined by a space: `timestamp(3) with time zone` is `timestamp with time zone`. */
  readonly name: string;
  /** In double quotes, which tells `"char"` from `char`. */
  readonly quoted: boolean;
  readonly parameters: readonly number[];
}

/** `ARRAY(element)`, `element[]` or `element ARRAY`. */
export interface ArrayType {
  readonly kind: 'array';
  readonly element: TypeName;
}

export interface ObjectType {
  readonly kind: 'object';
  readonly policy: 'strict' | 'dynamic' | 'ignored' | undefined;
  readonly columns: readonly ColumnDefinition[];
}

/** `name = value` in a list of options. A bare word as the value is a `name` expression. */
export interface Option {
  /** The parts of a dotted name are joined by dots. */
  readonly name: string;
  readonly value: Expression | undefined;
}

/** `name['key']['key']`: a column, or one inside an object. */
export interface ColumnPath {
  readonly name: string;
  readonly path: readonly string[];
}

/** A table, or one partition of it if `partition` is not empty. */
export interface TableOrPartition {
  readonly name: readonly string[];
  readonly partition: readonly PartitionValue[];
}

/** The path is empty except where ADD COLUMN adds to an object. */
export interface ColumnDefinition extends ColumnPath {
  readonly kind: 'column';
  /** A generated column may go without. */
  readonly type: TypeName | undefined;
  /** In the order written, repeats and contradictions included. */
  readonly constraints: readonly ColumnConstraint[];
}

export type ColumnConstraint =
  | { readonly kind: 'null' | 'notNull' | 'indexOff' }
  | { readonly kind: 'primaryKey' | 'unique'; readonly name: string | undefined }
  | { readonly kind: 'default' | 'generated'; readonly expression: Expression }
  /** `GENERATED ALWAYS AS IDENTITY`, or `BY DEFAULT`. */
  | { readonly kind: 'identity'; readonly always: boolean }
  | { readonly kind: 'index'; readonly method: string; readonly options: readonly Option[] }
  | { readonly kind: 'storage'; readonly options: readonly Option[] }
  | Check;

export interface Check {
  readonly kind: 'check';
  readonly name: string | undefined;
  readonly expression: Expression;
}

export interface KeyConstraint {
  readonly kind: 'primaryKey' | 'unique';
  readonly name: string | undefined;
  readonly columns: readonly ColumnPath[];
}

export interface IndexDefinition {
  readonly kind: 'index';
  readonly name: string;
  readonly method: string;
  readonly columns: readonly ColumnPath[];
  readonly options: readonly Option[];
}

export type TableElement = ColumnDefinition | KeyConstraint | IndexDefinition | Check;

/** The clauses after a table's columns. */
export interface TableLayout {
  readonly partitionedBy: readonly ColumnPath[];
  readonly clusteredBy: ColumnPath | undefined;
  readonly shards: Expression | undefined;
  readonly options: readonly Option[];
}

export interface CreateTable extends TableLayout {
  readonly kind: 'createTable';
  readonly name: readonly string[];
  readonly ifNotExists: boolean;
  readonly elements: readonly TableElement[];
}

export interface CreateTableAs {
  readonly kind: 'createTableAs';
  readonly name: readonly string[];
  readonly ifNotExists: boolean;
  readonly query: Query;
}

export interface LikeOption {
  readonly including: boolean;
  readonly property: 'all' | 'constraints' | 'defaults' | 'generated' | 'indexes' | 'storage';
}

export interface CreateTableLike extends TableLayout {
  readonly kind: 'createTableLike';
  readonly name: readonly string[];
  readonly ifNotExists: boolean;
  readonly source: readonly string[];
  readonly likeOptions: readonly LikeOption[];
}

export interface AlterTable {
  readonly kind: 'alterTable';
  readonly table: TableOrPartition;
  /** ONLY: the table, but not the partitions that it already has. */
  readonly only: boolean;
  readonly action: AlterAction;
}

export type AlterAction =
  /** `SET (parameters) WITH (options)`. */
  | {
      readonly kind: 'set';
      readonly parameters: readonly Option[];
      readonly options: readonly Option[];
    }
  | {
      readonly kind: 'reset';
      readonly parameters: readonly string[];
      readonly options: readonly Option[];
    }
  | { readonly kind: 'addColumns'; readonly columns: readonly ColumnDefinition[] }
  | {
      readonly kind: 'dropColumns';
      readonly columns: readonly { readonly column: ColumnPath; readonly ifExists: boolean }[];
    }
  | {
      readonly kind: 'renameColumns';
      readonly renames: readonly { readonly from: ColumnPath; readonly to: ColumnPath }[];
    }
  /** DROP DEFAULT has no expression. */
  | {
      readonly kind: 'setDefault';
      readonly column: ColumnPath;
      readonly expression: Expression | undefined;
    }
  | { readonly kind: 'dropConstraint'; readonly name: string }
  | { readonly kind: 'rename'; readonly to: readonly string[] }
  | { readonly kind: 'open' | 'close' };

export interface SwapTable {
  readonly kind: 'swapTable';
  readonly source: readonly string[];
  readonly target: readonly string[];
  readonly options: readonly Option[];
}

export interface DropRelations {
  readonly kind: 'dropTable' | 'dropView';
  readonly names: readonly (readonly string[])[];
  readonly ifExists: boolean;
  readonly cascade: boolean;
}

export interface Truncate {
  readonly kind: 'truncate';
  readonly names: readonly (readonly string[])[];
}

export interface CreateView {
  readonly kind: 'createView';
  readonly name: readonly string[];
  readonly orReplace: boolean;
  readonly columns: readonly string[];
  readonly query: Query;
}

export interface CreateSchema {
  readonly kind: 'createSchema';
  readonly name: string;
  readonly ifNotExists: boolean;
}

export interface DropSchema {
  readonly kind: 'dropSchema';
  readonly names: readonly string[];
  readonly ifExists: boolean;
  readonly cascade: boolean;
}

/** A tokenizer or filter: a known one by its name, or a new one if it has options. */
export interface AnalyzerPart {
  readonly name: string;
  readonly options: readonly Option[];
}

export interface CreateAnalyzer {
  readonly kind: 'createAnalyzer';
  readonly name: string;
  readonly orReplace: boolean;
  readonly parent: string | undefined;
  readonly tokenizer: AnalyzerPart | undefined;
  readonly tokenFilters: readonly AnalyzerPart[];
  readonly charFilters: readonly AnalyzerPart[];
  /** What it overrides in its parent. */
  readonly options: readonly Option[];
}

export interface DropAnalyzer {
  readonly kind: 'dropAnalyzer';
  readonly name: string;
}

export type Definition =
  | CreateTable
  | CreateTableAs
  | CreateTableLike
  | AlterTable
  | SwapTable
  | DropRelations
  | Truncate
  | CreateView
  | CreateSchema
  | DropSchema
  | CreateAnalyzer
  | DropAnalyzer;
