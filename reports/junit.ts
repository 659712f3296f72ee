import { XMLBuilder } from 'fast-xml-parser';
import type { RunRecord } from '../src/record/record.js';
import type { Result, ResultVerdict } from '../src/standards/result.js';
import { describeFailure, formatObserved, formatRequired } from './format.js';
import { groupBy } from './group.js';

type Element = Record<string, unknown>;

/** What XML 1.0 cannot hold, not even escaped. */
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** Not measured is an error, so that a build server never shows an incomplete run as green. */
const ELEMENTS = { fail: 'failure', 'not-measured': 'error', 'not-applicable': 'skipped' };

function counts(results: Result[]): Element {
  const count = (verdict: ResultVerdict): number =>
    results.filter((result) => result.verdict === verdict).length;
  return {
    '@tests': results.length,
    '@failures': count('fail'),
    '@errors': count('not-measured'),
    '@skipped': count('not-applicable'),
  };
}

function testCase(result: Result): Element {
  const message = result.verdict === 'fail' ? describeFailure(result) : (result.reason ?? result.verdict);
  return {
    '@name': result.id,
    '@classname': result.condition,
    ...(result.verdict !== 'pass' && { [ELEMENTS[result.verdict]]: { '@message': message } }),
    'system-out': `${result.title}: ${formatObserved(result)}; required: ${formatRequired(result)} (${result.clause})`,
  };
}

/** One test suite a condition, one test case a result. */
export function junitXml(record: RunRecord): string {
  const property = Object.entries({
    run: record.id,
    plan: record.plan,
    standard: record.standard.id,
    simulated: record.simulated,
    ...(record.beacon && {
      maker: record.beacon.maker,
      model: record.beacon.model,
      serial: record.beacon.serial,
    }),
  }).map(([name, value]) => ({ '@name': name, '@value': value }));
  const testsuite = [...groupBy(record.results, (result) => result.condition)].map(
    ([condition, results]) => ({
      '@name': condition,
      ...counts(results),
      properties: { property },
      testcase: results.map(testCase),
    }),
  );
  const builder = new XMLBuilder({
    format: true,
    ignoreAttributes: false,
    attributeNamePrefix: '@',
    suppressBooleanAttributes: false,
    suppressEmptyNode: true,
  });
  const name = `bench406 ${record.id}${record.simulated ? ' (SIMULATED)' : ''}`;
  const xml = builder.build({ testsuites: { '@name': name, ...counts(record.results), testsuite } });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xml.replace(FORBIDDEN, '\uFFFD')}`;
}
