import {
  converter,
  formatPgType,
  INTEGER,
  REGTYPE,
  TEXT,
  typeName,
} from '../../../values/index.js';
import { scalar } from '../definition.js';
import { orNull } from './references.js';

/** PostgreSQL's numbers for the encodings that matter to a client of a UTF-8 server. */
const ENCODINGS = new Map([
  [0, 'SQL_ASCII'],
  [6, 'UTF8'],
  [8, 'LATIN1'],
]);

export const typeFunctions = [
  scalar('pg_typeof', "The name of the argument's type.", [
    {
      parameters: ['any'],
      returns: TEXT,
      acceptsNulls: true,
      bind: ({ types }) => {
        const name = typeName(types[0]!);
        return () => name;
      },
    },
  ]),
  scalar('format_type', 'The SQL name of the type with an OID and a modifier, or ??? for none.', [
    {
      parameters: [INTEGER, INTEGER],
      returns: TEXT,
      acceptsNulls: true,
      run: (oid: number | null, modifier: number | null) =>
        oid === null ? null : (formatPgType(oid, modifier ?? -1) ?? '???'),
    },
  ]),
  scalar('to_regtype', 'The type of that name, or NULL.', [
    {
      parameters: [TEXT],
      returns: REGTYPE,
      bind: () => orNull(converter(TEXT, REGTYPE, 'explicit')),
    },
  ]),
  scalar('pg_encoding_to_char', 'The name of the encoding with that number, or empty text.', [
    {
      parameters: [INTEGER],
      returns: TEXT,
      run: (encoding: number) => ENCODINGS.get(encoding) ?? '',
    },
  ]),
];
