import { TEXT, type Value, type ValueArray, valueBytes } from '../../../values/index.js';
import { aggregate } from '../definition.js';
import { summarizing, type Summary } from './summaries.js';

class Elements implements Summary {
  bytes = 0;
  readonly #elements: Value[] = [];

  add(value: Value): void {
    this.#elements.push(value);
    this.bytes += valueBytes(value);
  }

  save(): Value {
    return this.result();
  }

  merge(values: ValueArray): void {
    for (const value of values) this.add(value);
  }

  result(): Value {
    return this.#elements.slice();
  }
}

/** Joining two strings makes a node that refers to both. */
const JOINT_BYTES = 32;

class JoinedText implements Summary {
  bytes = 0;
  /** It shows only if other text is put before this. */
  #firstDelimiter: string | undefined;
  #text = '';

  add(text: string, delimiter: string | null): void {
    const piece = this.#firstDelimiter === undefined ? text : (delimiter ?? '') + text;
    this.#firstDelimiter ??= delimiter ?? '';
    this.#text += piece;
    this.bytes += JOINT_BYTES + valueBytes(piece);
  }

  save(): Value {
    return [this.#text, this.#firstDelimiter!];
  }

  merge([text, delimiter]: readonly [string, string]): void {
    this.add(text, delimiter);
  }

  result(): Value {
    return this.#text;
  }
}

export const collectionFunctions = [
  aggregate('array_agg', 'An array of the values, NULLs included, which is empty without rows.', [
    {
      parameters: ['T'],
      returns: 'T[]',
      acceptsNulls: true,
      ...summarizing({ open: () => new Elements(), empty: [] }),
    },
  ]),
  aggregate('string_agg', "Joins the texts, each but the first after its row's delimiter.", [
    {
      parameters: [TEXT, TEXT],
      returns: TEXT,
      ...summarizing({ dataCount: 2, open: () => new JoinedText() }),
    },
  ]),
];
