import { test } from '../fixtures/index.js';

// The clauses that no instrument measures.
test('checklist', async ({ operator, check }) => {
  await operator.answerChecklist();
  check();
});
