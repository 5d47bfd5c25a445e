// Writes the `generated` folders: the parser from the grammar, and codecs from `.proto` files.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root, run, sourceFiles, unlessDone } from './steps.js';

const generatedBeside = (file) => join(dirname(file), 'generated');

const grammars = sourceFiles(/\.g4$/);
for (const folder of new Set(grammars.map(dirname))) {
  const inputs = grammars.filter((grammar) => dirname(grammar) === folder);
  const output = join(folder, 'generated');
  await unlessDone(join(output, 'grammar.stamp'), [...inputs, 'package-lock.json'], () => {
    rmSync(join(root, output), { recursive: true, force: true });
    run(process.execPath, [
      'node_modules/antlr-ng/dist/cli/runner.js',
      ...['-Dlanguage=TypeScript', '--generate-listener', 'false', '--warnings-are-errors', 'true'],
      ...['--lib', output, '--output-directory', output, '--', ...inputs],
    ]);
  });
}

const schemas = sourceFiles(/\.proto$/);
for (const schema of schemas) {
  const output = join(generatedBeside(schema), basename(schema, '.proto'));
  await unlessDone(`${output}.stamp`, [...schemas, 'scripts/protobuf-codecs.js'], async () => {
    const { codecsFor } = await import('./protobuf-codecs.js');
    mkdirSync(join(root, dirname(output)), { recursive: true });
    writeFileSync(join(root, `${output}.ts`), codecsFor(join(root, schema)));
  });
}
