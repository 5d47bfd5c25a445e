/**
 * Expressions as plain data. Parentheses leave no trace, unquoted identifiers are in lower case,
 * and `NOT IN`, `NOT BETWEEN`, `NOT LIKE`, `IS NOT` are a `not` around the positive form.
 */
import type { Query, SortKey } from './queries.js';
import type { Option, TypeName } from './tables.js';

export type Expression =
  | Literal
  | Parameter
  | Name
  | Default
  | ArrayConstructor
  | ObjectConstructor
  | Subscript
  | Slice
  | Field
  | Cast
  | Collate
  | Unary
  | Binary
  | Not
  | Junction
  | Is
  | Like
  | Between
  | InList
  | Quantified
  | Case
  | Call
  | Subquery
  | Match;

export type Literal =
  NullLiteral | BooleanLiteral | NumberLiteral | StringLiteral | BitStringLiteral | IntervalLiteral;

export interface NullLiteral {
  readonly kind: 'null';
}

export interface BooleanLiteral {
  readonly kind: 'boolean';
  readonly value: boolean;
}

export interface NumberLiteral {
  readonly kind: 'number';
  /** As written, without underscores. A minus sign before the number is part of it. */
  readonly text: string;
  /** Written without a point or an exponent. */
  readonly integer: boolean;
}

export interface StringLiteral {
  readonly kind: 'string';
  readonly value: string;
}

export interface BitStringLiteral {
  readonly kind: 'bitString';
  /** Zeros and ones. */
  readonly bits: string;
}

export type IntervalField = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second' | 'millisecond';

/** `INTERVAL '1 2' DAY TO HOUR`. Without a field it is a cast; with a minus sign, it is negated. */
export interface IntervalLiteral {
  readonly kind: 'interval';
  readonly value: string;
  readonly from: IntervalField;
  readonly to: IntervalField | undefined;
}

export interface Parameter {
  readonly kind: 'parameter';
  /** From 0: `$1` and a statement's first `?` are both 0. */
  readonly index: number;
}

/** `column`, `table.column`, `schema.table.column`, and so on. */
export interface Name {
  readonly kind: 'name';
  readonly parts: readonly string[];
}

/** `DEFAULT`. It parses only as a whole item of a VALUES row or as the value of an assignment. */
export interface Default {
  readonly kind: 'default';
}

export interface ArrayConstructor {
  readonly kind: 'array';
  readonly elements: readonly Expression[];
}

export interface ObjectConstructor {
  readonly kind: 'object';
  readonly entries: readonly { readonly key: string; readonly value: Expression }[];
}

/** `base[index]`, of an array or an object. */
export interface Subscript {
  readonly kind: 'subscript';
  readonly base: Expression;
  readonly index: Expression;
}

export interface Slice {
  readonly kind: 'slice';
  readonly base: Expression;
  readonly from: Expression | undefined;
  readonly to: Expression | undefined;
}

/** `(base).name`. */
export interface Field {
  readonly kind: 'field';
  readonly base: Expression;
  readonly name: string;
}

/** `CAST`, `::` and typed literals such as `TIMESTAMP '2020-01-01'`; or `TRY_CAST`. */
export interface Cast {
  readonly kind: 'cast' | 'tryCast';
  readonly operand: Expression;
  readonly type: TypeName;
}

export interface Collate {
  readonly kind: 'collate';
  readonly operand: Expression;
  readonly collation: readonly string[];
}

export interface Unary {
  readonly kind: 'unary';
  readonly operator: '-' | '+';
  readonly operand: Expression;
}

/** `!=` is `<>`. */
export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type RegexOperator = '~' | '~*' | '!~' | '!~*';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type BitOperator = '&' | '|' | '#';
export type BinaryOperator =
  | ComparisonOperator
  | RegexOperator
  | ArithmeticOperator
  | BitOperator
  | '||'
  /** An address lies within a network. */
  | '<<'
  /** Two arrays overlap. */
  | '&&'
  | 'is distinct from';

export interface Binary {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Not {
  readonly kind: 'not';
  readonly operand: Expression;
}

/** Two or more operands, none of which is of the junction's own kind. */
export interface Junction {
  readonly kind: 'and' | 'or';
  readonly operands: readonly Expression[];
}

/** `IS NULL` (also `IS UNKNOWN`), `IS TRUE`, `IS FALSE`. */
export interface Is {
  readonly kind: 'is';
  readonly operand: Expression;
  readonly value: null | boolean;
}

export interface Like {
  readonly kind: 'like';
  readonly operator: 'like' | 'ilike';
  readonly operand: Expression;
  readonly pattern: Expression;
  readonly escape: Expression | undefined;
}

export interface Between {
  readonly kind: 'between';
  readonly operand: Expression;
  readonly low: Expression;
  readonly high: Expression;
}

export interface InList {
  readonly kind: 'in';
  readonly operand: Expression;
  readonly list: readonly Expression[];
}

export type QuantifiedOperator =
  ComparisonOperator | RegexOperator | 'like' | 'ilike' | 'not like' | 'not ilike';

/** `left > ALL (right)`. SOME is `any`, and `IN (query)` is `= ANY (query)`. */
export interface Quantified {
  readonly kind: 'quantified';
  readonly operator: QuantifiedOperator;
  readonly quantifier: 'any' | 'all';
  readonly left: Expression;
  /** A query's rows, or an array's elements. */
  readonly right: Query | Expression;
}

/** `CASE`, and `IF(condition, result, otherwise)`. */
export interface Case {
  readonly kind: 'case';
  readonly operand: Expression | undefined;
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
  readonly otherwise: Expression | undefined;
}

/**
 * A call of any function. The forms with keywords are calls too:
 *
 * - `EXTRACT(field FROM x)` is `extract('field', x)`, with the field in lower case
 * - `SUBSTRING(x FROM a FOR b)` is `substring(x, a, b)`; without FROM, `a` is 1
 * - `TRIM([BOTH | LEADING | TRAILING] c FROM x)` is `trim`, `ltrim` or `rtrim` of `(x, c)`
 * - `POSITION(a IN x)` is `strpos(x, a)`
 * - `OVERLAY(x PLACING y FROM a FOR b)` is `overlay(x, y, a, b)`
 * - `x AT TIME ZONE z` is `timezone(z, x)`
 * - `CURRENT_DATE`, `CURRENT_TIME`, `CURRENT_TIMESTAMP`, `CURRENT_SCHEMA`, `CURRENT_USER` and
 *   `SESSION_USER` call the function of that name, with the precision if one is given; `USER` and
 *   `CURRENT_ROLE` are `current_user()`, and `CURRENT_CATALOG` is `current_database()`
 */
export interface Call {
  readonly kind: 'call';
  readonly name: readonly string[];
  readonly args: readonly Expression[];
  /** `count(*)`, which has no arguments. */
  readonly star: boolean;
  readonly distinct: boolean;
  readonly orderBy: readonly SortKey[];
  readonly filter: Expression | undefined;
  readonly nulls: 'ignore' | 'respect' | undefined;
  readonly over: Window | undefined;
}

/** `OVER w` is a window with only a base. */
export interface Window {
  readonly base: string | undefined;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortKey[];
  readonly frame: Frame | undefined;
}

export interface Frame {
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  /** The current row when only a start is written. */
  readonly end: FrameBound;
}

export type FrameBound =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression };

/** `(query)`, `EXISTS (query)` and `ARRAY(query)`. */
export interface Subquery {
  readonly kind: 'subquery' | 'exists' | 'arraySubquery';
  readonly query: Query;
}

/** `MATCH ((column boost, ...), term) USING method WITH (options)`. */
export interface Match {
  readonly kind: 'match';
  readonly columns: readonly {
    /** A name, or subscripts of one. */
    readonly column: Expression;
    readonly boost: Expression | undefined;
  }[];
  readonly term: Expression;
  readonly method: string | undefined;
  readonly options: readonly Option[];
}
