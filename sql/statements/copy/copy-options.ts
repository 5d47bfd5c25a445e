import {
  type Setting,
  setting,
  type SettingKind,
  settingKinds,
  SqlError,
} from '../../../values/index.js';
import type { OptionValues } from '../options.js';

const { boolean, choice, integer, nonEmptyText, optional, text } = settingKinds;

/** Unlike other settings it may be a tab or a space, so its text is not trimmed. */
function character<Default extends string | undefined>(
  name: string,
  defaultValue: Default,
  description: string,
): Setting<string | Default> {
  const expected = 'one ASCII character that is not a line end';
  const parse = (given: string): string => {
    if (given === '\\t') return '\t';
    if (/^[^\r\n\x80-\uffff]$/.test(given)) return given;
    throw new SqlError(
      'invalidSetting',
      `Invalid value ${JSON.stringify(given)} for "${name}": it must be ${expected}`,
    );
  };
  return { name, description, default: defaultValue, expected, parse, format: String };
}

function unset<Value>(name: string, kind: SettingKind<Value>, description: string) {
  return setting(name, optional(kind), undefined, description);
}

const SHARED_BY_BOTH = {
  compression: unset('compression', choice('gzip'), 'How the file is compressed.'),
  format: unset(
    'format',
    choice('csv', 'tsv', 'json', 'json_object', 'json_array', 'parquet'),
    "The file's format.",
  ),
  delimiter: character('delimiter', undefined, 'What separates the fields of CSV.'),
  header: setting('header', boolean, true, 'Whether CSV has a line that names its columns.'),
  waitForCompletion: setting(
    'wait_for_completion',
    boolean,
    true,
    'Whether the statement returns only when it is done.',
  ),
};

export const COPY_TO_OPTIONS = SHARED_BY_BOTH;

export const COPY_FROM_OPTIONS = {
  ...SHARED_BY_BOTH,
  bulkSize: setting('bulk_size', integer(1), 10_000, 'The most rows that are written at once.'),
  failFast: setting('fail_fast', boolean, false, 'Whether a rejected row ends the statement.'),
  overwriteDuplicates: setting(
    'overwrite_duplicates',
    boolean,
    false,
    'Whether a row replaces one with the same primary key.',
  ),
  shared: setting(
    'shared',
    boolean,
    false,
    "Whether other nodes' files are the same as this one's.",
  ),
  numReaders: setting('num_readers', integer(1), 1, 'The most nodes that may read. One does.'),
  skip: setting('skip', integer(0), 0, 'How many lines to pass over at the start of each file.'),
  encoding: unset('encoding', nonEmptyText, 'The encoding of a file without a byte-order mark.'),
  quote: character<string>('quote', '"', 'What encloses a field of CSV.'),
  escape: character('escape', undefined, 'What goes before a quote within quotes.'),
  nullText: unset('null', text, 'A field of CSV that stands for NULL.'),
  emptyAsNull: unset('empty_string_as_null', boolean, 'Whether an empty field of CSV is NULL.'),
  decimalSeparator: unset('decimal_separator', choice('.', ','), 'What comes before a fraction.'),
  dateOrder: unset('date_order', choice('dmy', 'mdy', 'ymd'), 'How to read 03/04/20.'),
  dateNumbers: unset(
    'date_numbers',
    choice('milliseconds', 'seconds', 'spreadsheet', 'yyyymmdd'),
    'How to read a date that is a number.',
  ),
};

export type ReadOptions = OptionValues<typeof COPY_FROM_OPTIONS>;
export type WriteOptions = OptionValues<typeof COPY_TO_OPTIONS>;
