// After a change, `UPDATE_SCRIPTS=1 npx vitest run sql/scripts` rewrites the output for review.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runScript } from './testing/run-script.js';
import { TestDatabase } from './testing/test-database.js';

const folder = join(import.meta.dirname, 'scripts');
const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.sql'),
);

describe.each(names.sort())('%s', (name) => {
  const path = join(folder, name);

  test.each([1, 3])('on %i nodes', async (size) => {
    const database = await TestDatabase.start(size);
    const output = await runScript(readFileSync(path, 'utf8'), database.connect(size - 1));
    if (process.env.UPDATE_SCRIPTS && size === 1) writeFileSync(path, output);
    expect(output).toBe(readFileSync(path, 'utf8'));
  });
});
