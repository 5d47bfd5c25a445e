// Installs the locked packages, unless they are already there.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { root, run } from './steps.js';

/** Whether npm has already installed every required package at its locked version. */
async function installed() {
  const packagesOf = async (file) => JSON.parse(await readFile(join(root, file), 'utf8')).packages;
  // npm writes this file last, so an interrupted install leaves none.
  const present = await packagesOf('node_modules/.package-lock.json').catch(() => ({}));
  return Object.entries(await packagesOf('package-lock.json')).every(
    ([path, wanted]) =>
      path === '' ||
      wanted.optional ||
      wanted.devOptional ||
      present[path]?.version === wanted.version,
  );
}

/** Lets sqlite3 compile against the running Node.js's own headers instead of downloading them. */
function compilerSettings() {
  const prefix = dirname(dirname(process.execPath));
  const hasHeaders = existsSync(join(prefix, 'include', 'node', 'node_api.h'));
  return hasHeaders ? { npm_package_config_node_gyp_nodedir: prefix } : {};
}

if (!(await installed())) {
  console.log('Installing packages. Compiling SQLite can take two minutes.');
  run('npm', ['ci', '--include=dev'], {
    env: { ...compilerSettings(), ...process.env },
    shell: process.platform === 'win32',
  });
}
