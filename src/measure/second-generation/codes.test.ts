import { expect, test } from 'vitest';
import { spreadingCodes } from './codes.js';
import { FIRST_CHIPS, codeFrom } from './testing/beacon.js';

test.each([
  ['normal', false],
  ['selfTest', true],
] as const)('the %s codes start as in Table 2.2 and follow the generator polynomial', (mode, selfTest) => {
  spreadingCodes(selfTest).forEach((levels, rail) => {
    // Table 2.3: a level of -1 is a logic 1.
    const logic = Array.from(levels, (level) => (level === -1 ? 1 : 0)).join('');
    expect(BigInt(`0b${logic.slice(0, 64)}`)).toBe(BigInt(`0x${FIRST_CHIPS[mode][rail]}`));
    expect(logic).toBe(codeFrom(FIRST_CHIPS[mode][rail]).join(''));
  });
});
