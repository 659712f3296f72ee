import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The direction of imports: folder -> the folders it may use. src/errors.ts is open to all. */
const LAYERS = {
  'src/coding': [],
  'src/dsp': [],
  'src/inputs': ['coding'],
  'src/captures': ['dsp', 'inputs'],
  'src/measure': ['coding', 'dsp', 'captures'],
  'src/standards': ['inputs'],
  'src/assess': ['coding', 'dsp', 'inputs', 'measure', 'standards'],
  'src/plans': ['inputs', 'measure', 'standards'],
  'src/record': ['plans', 'coding', 'inputs', 'captures', 'measure', 'standards', 'assess'],
  'instruments/visa': [],
  'instruments/drivers': ['visa', 'captures'],
  'instruments/simulator': ['coding', 'dsp', 'visa'],
  reports: ['plans', 'coding', 'inputs', 'measure', 'standards', 'assess', 'record'],
};
const FOLDERS = [
  ...Object.keys(LAYERS).map((path) => path.split('/').at(-1)),
  ...['bench', 'analysis', 'run', 'station', 'cli', 'suites', 'fixtures'],
];

function forbid(path, folders, allowTypeImports) {
  const regex = `^(\\.\\./)+(src/|instruments/)?(${folders.join('|')})/`;
  const message = `${path} may not import this folder; see docs/architecture.md.`;
  return {
    files: [`${path}/**/*.ts`],
    ignores: ['**/*.test.ts', '**/testing/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex, message, allowTypeImports }] },
      ],
    },
  };
}

const layerRules = Object.entries(LAYERS).map(([path, allowed]) =>
  forbid(
    path,
    FOLDERS.filter((folder) => !path.endsWith(folder) && !allowed.includes(folder)),
    // These layers describe the data of others, and so need their types.
    ['src/inputs', 'src/standards', 'src/assess'].includes(path),
  ),
);

export default tseslint.config(
  { ignores: ['dist', 'runs', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{src,instruments,suites,fixtures,reports}/**/*.ts'],
    ignores: ['**/*.test.ts', '**/testing/**', 'fixtures/examples/**'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }],
    },
  },
  { files: ['src/station/public/*.js'], languageOptions: { globals: globals.browser } },
  ...layerRules,
  ...['src/bench', 'src/analysis', 'src/run', 'src/station', 'fixtures'].map((path) =>
    forbid(path, ['cli', 'suites'], false),
  ),
  forbid(
    'suites',
    FOLDERS.filter((folder) => folder !== 'fixtures'),
    false,
  ),
);
