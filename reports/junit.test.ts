import { XMLParser, XMLValidator } from 'fast-xml-parser';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { junitXml } from './junit.js';
import { measured, record, unmeasured } from './testing/records.js';

function suitesOf(xml: string) {
  const isArray = (name: string) => name === 'testsuite' || name === 'testcase';
  return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', isArray }).parse(xml).testsuites;
}

it('makes a failure of a fail, an error of what was not measured, and skips what does not apply', () => {
  const results = [
    measured('power', 34, { min: 35 }, 0.1),
    measured('bitRate', 400, { min: 396 }, 0.1),
    unmeasured('meanSlope', 'Too few bursts.'),
    { ...unmeasured('power', 'Exempt.'), verdict: 'not-applicable' as const, condition: 'vswr' },
  ];
  expect(suitesOf(junitXml(record({ results })))).toMatchObject({
    tests: '4',
    failures: '1',
    errors: '1',
    testsuite: [
      {
        name: 'ambient',
        testcase: [
          { name: 'power', failure: { message: '34.00 dBm is 1.00 dB below the lower limit of 35 dBm' } },
          { name: 'bitRate' },
          { name: 'meanSlope', error: { message: 'Too few bursts.' } },
        ],
      },
      { name: 'vswr', skipped: '1', testcase: [{ skipped: { message: 'Exempt.' } }] },
    ],
  });
});

it('keeps markup in a text as text', () => {
  const text = `"/><testcase name='x'/> & &amp; ]]> 示位标`;
  const [suite] = suitesOf(junitXml(record({ results: [unmeasured('power', text)] }))).testsuite;
  expect(suite.testcase).toMatchObject([{ error: { message: text } }]);
});

it('is valid XML whatever a text holds', () => {
  const unit = fc.constantFrom(...'<>&"\'\0\x1b\n\uFFFE\uD800aя😀');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const xml = junitXml(
        record({ id: text, results: [{ ...unmeasured('power', text), title: text, condition: text }] }),
      );
      expect(XMLValidator.validate(xml)).toBe(true);
      expect([...xml].filter((character) => [...'\0\x1b\uFFFE\uD800'].includes(character))).toEqual([]);
    }),
    { seed: 406, numRuns: 100 },
  );
});
