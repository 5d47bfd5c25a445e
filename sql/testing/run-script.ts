import { jsonWriterFor, parseJson, SqlError, typeName, type Value } from '../../values/index.js';
import type { Answer, TestClient } from './test-database.js';

/**
 * Runs a script and gives it back with the output that it has now. A statement ends with `;` at the
 * end of a line, and its output follows in lines that start with `>`. Before a statement,
 * `-- args: [...]` or `-- bulk: [[...]]` gives its arguments, and `-- types` shows its types.
 */
export async function runScript(script: string, client: TestClient): Promise<string> {
  const output: string[] = [];
  let pending: string[] = [];
  for (const line of script.trimEnd().split('\n')) {
    if (line.startsWith('>')) continue;
    output.push(line);
    pending.push(line);
    if (line.startsWith('--') || !line.endsWith(';')) continue;
    const lines = await runStatement(pending.join('\n'), client).catch(describeError);
    output.push(...lines.flatMap((text) => text.split('\n')).map((text) => `> ${text}`.trimEnd()));
    pending = [];
  }
  return `${output.join('\n')}\n`;
}

async function runStatement(text: string, client: TestClient): Promise<string[]> {
  const directive = (name: string) => new RegExp(`^-- ${name}: (.*)$`, 'm').exec(text)?.[1];
  const statement = text.replace(/^--.*\n/gm, '').trim();
  const bulk = directive('bulk');
  if (bulk === undefined) {
    const answer = await client.run(statement, parseJson(directive('args') ?? '[]') as Value[]);
    return describeAnswer(answer, /^-- types$/m.test(text));
  }
  const { rowCounts, errors } = await client.bulk(statement, parseJson(bulk) as Value[][]);
  return Array.from(rowCounts, (count, item) =>
    errors.has(item) ? describeError(errors.get(item))[0]! : `ok ${count}`,
  );
}

function describeAnswer({ columns, rows, rowCount }: Answer, showsTypes: boolean): string[] {
  if (!columns) return [`ok ${rowCount}`];
  const cell = (value: Value, index: number) => {
    const { type } = columns[index]!;
    if (value === null) return 'NULL';
    return typeof value === 'string' && type.kind === 'text'
      ? value || "''"
      : jsonWriterFor(type)(value);
  };
  const header = columns.map(({ name, type }) =>
    showsTypes ? `${name}: ${typeName(type)}` : name,
  );
  return [header, ...rows.map((row) => row.map(cell))].map((cells) => cells.join(' | '));
}

function describeError(error: unknown): string[] {
  if (!(error instanceof SqlError) || error.kind === 'internal') throw error;
  return [`error ${error.kind}: ${error.message}`];
}
