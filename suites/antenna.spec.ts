import { test } from '../fixtures/index.js';

// C/S T.001 2.3.3; C/S T.018 Table 2.5. Judged from the table that the beacon file names.
test('antenna', ({ check }) => check());
