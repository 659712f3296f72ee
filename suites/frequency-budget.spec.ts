import { test } from '../fixtures/index.js';

// C/S T.001 2.3.1 and C/S IP (TCXO). Judged from the oscillator maker's table and the frequencies measured before.
test('five-year frequency budget', ({ check }) => check());
