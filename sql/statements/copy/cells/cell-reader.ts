import {
  type Converter,
  converter,
  type DataType,
  isInstantType,
  isNumberType,
  normalizeValue,
  UNTYPED,
} from '../../../../values/index.js';
import { type DateConventions, dateSpelling } from './dates.js';
import { type NumberConventions, numberSpelling } from './numbers.js';

/** How one file writes what can be written in several ways. */
export type Conventions = NumberConventions & DateConventions;

/** How programs and spreadsheets say that there is no value. In a text column these are text. */
const NOTHING = new Set(['', 'null', 'NULL', 'NA', 'N/A', 'n/a', '#N/A']);
const LONGEST_NOTHING = 4;

/** Spreadsheets save booleans in the language of their user. */
const BOOLEANS = new Map([
  ...'wahr vrai verdadero vero verdadeiro waar ja oui sí'.split(' ').map((w) => [w, 't'] as const),
  ...'falsch faux falso onwaar nein nee non'.split(' ').map((word) => [word, 'f'] as const),
]);

/** Converts a file's values to the type as INSERT does, and takes more spellings. */
export function cellReader(type: DataType, conventions: Conventions): Converter {
  if (type.kind === 'untyped') return (value) => normalizeValue(value);
  const cast = converter(UNTYPED, type, 'assignment');
  if (type.kind === 'text' || type.kind === 'character') return cast;
  const respell = spellingOf(type, conventions);
  const respellsNumbers = isInstantType(type) && conventions.dateNumbers !== 'milliseconds';
  return (value) => {
    if (typeof value === 'number' && respellsNumbers) return cast(respell(String(value)));
    if (typeof value !== 'string') return cast(value);
    const text = value.trim();
    return text.length <= LONGEST_NOTHING && NOTHING.has(text) ? null : cast(respell(text));
  };
}

function spellingOf(type: DataType, conventions: Conventions): (text: string) => string {
  if (isNumberType(type)) return numberSpelling(type, conventions);
  if (isInstantType(type)) return dateSpelling(type, conventions);
  if (type.kind === 'boolean') return (text) => BOOLEANS.get(text.toLowerCase()) ?? text;
  return (text) => text;
}
