import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { playScenario } from './testing/scenario.js';

const directory = join(import.meta.dirname, 'scenarios');

// UPDATE_SCENARIOS=1 rewrites the scripts' output. Read the difference before committing it.
test.each(readdirSync(directory))('%s', (name) => {
  const path = join(directory, name);
  const played = playScenario(readFileSync(path, 'utf8'));
  if (process.env.UPDATE_SCENARIOS) writeFileSync(path, played);
  expect(played).toBe(readFileSync(path, 'utf8'));
});
