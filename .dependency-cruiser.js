/** Top to bottom: a layer may import only those after it. */
const layers = ['bench', 'chaos', 'api', 'sql', 'cluster', 'shard', 'raft', 'log', 'values'];
const tests = ['\\.test\\.ts$', '/testing/'];

export default {
  forbidden: [
    ...layers.slice(1).map((layer, index) => ({
      name: `${layer}-imports-downward`,
      severity: 'error',
      from: { path: `^${layer}/` },
      to: { path: `^(${layers.slice(0, index + 1).join('|')})/` },
    })),
    {
      name: 'layers-meet-at-index',
      comment: 'A layer offers its interface in index.ts.',
      severity: 'error',
      from: { path: `^(${layers.join('|')})/`, pathNot: [...tests, '/generated/'] },
      to: { path: `^(${layers.join('|')})/`, pathNot: ['^$1/', '^[^/]+/index\\.ts$'] },
    },
    {
      name: 'source-imports-no-test-code',
      severity: 'error',
      from: { pathNot: [...tests, '^test/'] },
      to: { path: [...tests, '^test/'] },
    },
    {
      name: 'product-imports-no-development-package',
      severity: 'error',
      from: { path: `^(${layers.slice(2).join('|')})/`, pathNot: tests },
      to: { dependencyTypes: ['npm-dev'], dependencyTypesNot: ['type-only'] },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^(dist|data)/' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node'] },
  },
};
