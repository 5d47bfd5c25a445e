export type * from './ast/index.js';
export { formatExpression } from './formatter/expressions.js';
export { formatQuery } from './formatter/queries.js';
export { doubleQuote, quoteIdentifier, quoteName, quoteString } from './formatter/quoting.js';
export { formatType } from './formatter/types.js';
export { PARSER_LIMITS } from './limits.js';
export { parseExpression, parseStatements } from './parse.js';
export { type Keyword, KEYWORDS } from './tokens/vocabulary.js';
