import { SqlError } from './errors.js';

/** How the values of a setting are read from text and written back. */
export interface SettingKind<Value> {
  /** Completes "must be ...". */
  readonly expected: string;
  /** Undefined if the text is not a value of this kind. */
  read(text: string): Value | undefined;
  /** The canonical text, which reads back as the same value. */
  format(value: Value): string;
}

export interface Setting<Value> {
  readonly name: string;
  readonly description: string;
  readonly default: Value;
  readonly expected: string;
  /** Throws an `invalidSetting` error that says what was expected. */
  parse(text: string): Value;
  format(value: Value): string;
}

export function setting<Value>(
  name: string,
  kind: SettingKind<Value>,
  defaultValue: NoInfer<Value>,
  description: string,
): Setting<Value> {
  return {
    name,
    description,
    default: defaultValue,
    expected: kind.expected,
    format: (value) => kind.format(value),
    parse(text) {
      const value = kind.read(text.trim());
      if (value !== undefined) return value;
      throw new SqlError(
        'invalidSetting',
        `Invalid value ${JSON.stringify(text)} for "${name}": it must be ${kind.expected}`,
      );
    },
  };
}

const boolean: SettingKind<boolean> = {
  expected: 'true or false',
  read: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined),
  format: String,
};

const text: SettingKind<string> = { expected: 'text', read: (value) => value, format: String };

const nonEmptyText: SettingKind<string> = {
  expected: 'text that is not empty',
  read: (value) => (value === '' ? undefined : value),
  format: String,
};

function integer(min: number, max = 2 ** 31 - 1): SettingKind<number> {
  return {
    expected: `an integer from ${min} to ${max}`,
    read: (text) => (/^[-+]?\d+$/.test(text) ? within(Number(text), min, max) : undefined),
    format: String,
  };
}

function choice<const Choice extends string>(...choices: Choice[]): SettingKind<Choice> {
  return {
    expected: `one of ${choices.join(', ')}`,
    read: (text) => choices.find((name) => name.toLowerCase() === text.toLowerCase()),
    format: String,
  };
}

function list<Item>(item: SettingKind<Item>): SettingKind<readonly Item[]> {
  return {
    expected: `a list separated by commas, each item ${item.expected}`,
    read(text) {
      const parts = text.split(',').map((part) => part.trim());
      const items = parts.filter((part) => part !== '').map((part) => item.read(part));
      return items.every((value) => value !== undefined) ? items : undefined;
    },
    format: (items) => items.map((value) => item.format(value)).join(','),
  };
}

/** A number with a unit. The units are listed largest first, and a bare number has the last. */
function quantity(units: Record<string, number>, expected: string, min: number) {
  const factors = new Map(Object.entries(units));
  const kind: SettingKind<number> = {
    expected,
    read(text) {
      const [, amount, unit] = /^(-?\d+(?:\.\d+)?)\s*([a-z]*)$/.exec(text.toLowerCase()) ?? [];
      const factor = unit === '' ? 1 : factors.get(unit ?? '');
      if (factor === undefined) return undefined;
      return within(Math.round(Number(amount) * factor), min, Number.MAX_SAFE_INTEGER);
    },
    format(value) {
      const fits = ([, factor]: [string, number]) =>
        value === 0 ? factor === 1 : value % factor === 0;
      const [unit, factor] = [...factors].find(fits)!;
      return `${value / factor}${unit}`;
    },
  };
  return kind;
}

const TIME_UNITS = { d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000, ms: 1, w: 604_800_000 };
const SIZE_UNITS = { tb: 2 ** 40, gb: 2 ** 30, mb: 2 ** 20, kb: 2 ** 10, b: 1 };
const SHORT_SIZE_UNITS = { t: 2 ** 40, g: 2 ** 30, m: 2 ** 20, k: 2 ** 10 };

/** In milliseconds. */
function duration(minMs = 0): SettingKind<number> {
  const floor = minMs > 0 ? ` of at least ${minMs}ms` : '';
  return quantity(TIME_UNITS, `a duration${floor}, such as 500ms, 30s, 5m, 12h or 7d`, minMs);
}

/** In bytes. */
function byteSize(minBytes = 0): SettingKind<number> {
  const floor = minBytes > 0 ? ` of at least ${minBytes}b` : '';
  const units = { ...SIZE_UNITS, ...SHORT_SIZE_UNITS };
  return quantity(units, `a size${floor}, such as 64kb, 512mb or 2gb`, minBytes);
}

/** For a setting that has no value unless it is given one. */
function optional<Value>(kind: SettingKind<Value>): SettingKind<Value | undefined> {
  return { ...kind, format: (value) => (value === undefined ? '' : kind.format(value)) };
}

function within(value: number, min: number, max: number): number | undefined {
  // Adding zero turns -0 into 0.
  return value >= min && value <= max ? value + 0 : undefined;
}

export const settingKinds = {
  boolean,
  text,
  nonEmptyText,
  integer,
  choice,
  list,
  duration,
  byteSize,
  optional,
};

const LONGEST_COMPARED_NAME = 100;

/** The known name that an unknown one was most likely meant to be, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED_NAME) return undefined;
  let nearest: string | undefined;
  let shortest = Math.max(2, name.length / 2);
  for (const candidate of known) {
    const distance = candidate.endsWith(`.${name}`) ? 1 : editDistance(name, candidate);
    if (distance < shortest) [nearest, shortest] = [candidate, distance];
  }
  return nearest;
}

function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = previous[column]! + (from[row] === to[column] ? 0 : 1);
      current.push(Math.min(replaced, previous[column + 1]! + 1, current[column]! + 1));
    }
    previous = current;
  }
  return previous[to.length]!;
}
