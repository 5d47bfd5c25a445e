import { arrayOf, type DataType, objectOf, SqlError, typeFromName } from '../../values/index.js';
import type * as syntax from '../parser/index.js';

export function resolveType(name: syntax.TypeName): DataType {
  switch (name.kind) {
    case 'array':
      return arrayOf(resolveType(name.element));
    case 'object': {
      const fields = name.columns.map((column) => {
        if (column.type) return { name: column.name, type: resolveType(column.type) };
        throw new SqlError('invalidDefinition', `The key ${column.name} needs a type`);
      });
      return objectOf(fields, name.policy);
    }
    case 'named':
      if (name.schema !== undefined && name.schema !== 'pg_catalog') {
        throw new SqlError('unknownType', `Cannot find data type: ${name.schema}.${name.name}`);
      }
      return typeFromName(
        name.quoted && name.name.toLowerCase() === 'char' ? '"char"' : name.name,
        name.parameters,
      );
  }
}
