// Writes the `generated` folders: the parser from the grammar, and codecs from `.proto` files.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root, run, sourceFiles, unlessDone } from './steps.js';

const generatedBeside = (file) => join(dirname(file), 'generated');

// The root grammar imports the others in its folder.
const grammarFolder = 'sql/parser/grammar';
const parserFolder = 'sql/parser/generated';
const grammarInputs = [...sourceFiles(/\.g4$/), 'package-lock.json'];
await unlessDone(join(parserFolder, 'grammar.stamp'), grammarInputs, () => {
  rmSync(join(root, parserFolder), { recursive: true, force: true });
  run(process.execPath, [
    'node_modules/antlr-ng/dist/cli/runner.js',
    ...['-Dlanguage=TypeScript', '--generate-listener', 'false', '--warnings-are-errors', 'true'],
    ...['--lib', grammarFolder, '--output-directory', parserFolder],
    ...['--', join(grammarFolder, 'Sql.g4')],
  ]);
  // The tokens come from a scanner of our own.
  rmSync(join(root, parserFolder, 'SqlLexer.ts'));
});

const schemas = sourceFiles(/\.proto$/);
for (const schema of schemas) {
  const output = join(generatedBeside(schema), basename(schema, '.proto'));
  await unlessDone(`${output}.stamp`, [...schemas, 'scripts/protobuf-codecs.js'], async () => {
    const { codecsFor } = await import('./protobuf-codecs.js');
    mkdirSync(join(root, dirname(output)), { recursive: true });
    writeFileSync(join(root, `${output}.ts`), codecsFor(join(root, schema)));
  });
}
