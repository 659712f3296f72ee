import { defineConfig } from 'vitest/config';

// Time-outs only catch hangs. Speed is judged in benchmarks/.
const patience = { testTimeout: 240_000, hookTimeout: 240_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['{src,instruments,fixtures,reports}/**/*.test.ts', 'tests/e2e/**/*.test.ts'],
          ...patience,
        },
      },
      { test: { name: 'reference', include: ['tests/reference/**/*.test.ts'], ...patience } },
      { test: { name: 'interop', include: ['tests/interop/**/*.test.ts'], ...patience } },
    ],
  },
});
