import { DECIMAL_NUMBER } from '../scalars/float.js';
import { describeValue } from '../scalars/value-errors.js';
import { descend } from '../types/nesting.js';
import { isValueArray, type Value, type ValueObject } from '../types/value.js';
import { GeometryError, geometryType } from './geometry.js';

/** Well-known text as GeoJSON, whose structure `readGeoJson` has yet to check. */
export function parseWkt(text: string): ValueObject {
  const reader = new WktReader(text);
  const geometry = reader.geometry(0);
  reader.expect('');
  return geometry;
}

class WktReader {
  readonly #text: string;
  readonly #pattern = /\s*([(),]|[^\s(),]*)/y;
  /** Empty at the end of the text. */
  #token = '';

  constructor(text: string) {
    this.#text = text;
    this.#take();
  }

  geometry(depth: number): ValueObject {
    const type = geometryType(this.#take());
    const isEmpty = this.#skip('EMPTY');
    if (type === 'GeometryCollection') {
      return { type, geometries: isEmpty ? [] : this.#list(() => this.geometry(descend(depth))) };
    }
    const list = isEmpty ? [] : this.#list(() => this.#coordinates(depth));
    if (type === 'Point') return { type, coordinates: unwrap(list) };
    return { type, coordinates: type === 'MultiPoint' ? list.map(unwrap) : list };
  }

  expect(token: string): void {
    if (!this.#skip(token)) throw this.#unexpected(token === '' ? 'the end' : `'${token}'`);
  }

  #coordinates(depth: number): Value {
    if (this.#token === '(') return this.#list(() => this.#coordinates(descend(depth)));
    const position: number[] = [];
    while (DECIMAL_NUMBER.test(this.#token)) position.push(Number(this.#take()));
    if (position.length === 0) throw this.#unexpected('a number');
    return position;
  }

  #list(read: () => Value): Value[] {
    const items: Value[] = [];
    this.expect('(');
    do items.push(read());
    while (this.#skip(','));
    this.expect(')');
    return items;
  }

  #skip(token: string): boolean {
    if (this.#token.toUpperCase() !== token) return false;
    this.#take();
    return true;
  }

  #take(): string {
    const token = this.#token;
    this.#token = this.#pattern.exec(this.#text)![1]!;
    return token;
  }

  #unexpected(expected: string): GeometryError {
    const found = this.#token === '' ? 'the end' : `'${describeValue(this.#token)}'`;
    return new GeometryError(`expected ${expected} but found ${found}`);
  }
}

/** A point is a list of one position. */
function unwrap(value: Value): Value {
  return isValueArray(value) && value.length === 1 && isValueArray(value[0]) ? value[0] : value;
}
