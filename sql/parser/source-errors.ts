import { type SourcePosition, SqlError } from '../../values/index.js';

const EXCERPT_LENGTH = 40;

export function syntaxError(source: string, offset: number, problem: string): SqlError {
  return errorAt('syntax', source, offset, problem);
}

export function limitError(source: string, offset: number, problem: string): SqlError {
  return errorAt('limitExceeded', source, offset, problem);
}

/** A piece of the source, quoted and short enough for a message. */
export function excerpt(source: string, start: number, end: number): string {
  const text = source.slice(start, Math.min(end, start + EXCERPT_LENGTH));
  const shown = start + text.length < end ? `${text.replace(/\p{Surrogate}$/u, '')}...` : text;
  return /^['"]/.test(shown) ? shown : `'${shown}'`;
}

function errorAt(
  kind: 'syntax' | 'limitExceeded',
  source: string,
  offset: number,
  problem: string,
): SqlError {
  const position = positionAt(source, offset);
  return new SqlError(kind, `line ${position.line}:${position.column}: ${problem}`, { position });
}

/** Columns count code points, as an editor does. */
function positionAt(source: string, offset: number): SourcePosition {
  let line = 1;
  let column = 1;
  for (let index = 0; index < offset; index++) {
    const code = source.codePointAt(index)!;
    if (code > 0xffff) index++;
    if (code === 0x0a || (code === 0x0d && source[index + 1] !== '\n')) {
      line++;
      column = 1;
    } else {
      column++;
    }
  }
  return { line, column, offset };
}
