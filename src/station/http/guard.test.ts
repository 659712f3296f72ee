import { expect, test } from 'vitest';
import { admit, requireToken } from './guard.js';

const TOKEN = 'a:token-of-twenty-chr';

test('only loopback goes without a token', () => {
  for (const host of ['127.0.0.1', '127.8.0.1', 'localhost', '::1'])
    expect(requireToken(host, undefined)).toBeNull();
  for (const host of ['0.0.0.0', '::', '', '192.0.2.1', '127.0.0.1.invalid']) {
    expect(() => requireToken(host, '')).toThrow(/needs a token/);
    expect(requireToken(host, TOKEN)).toBe(TOKEN);
  }
  expect(() => requireToken('127.0.0.1', 'short')).toThrow(/too short/);
});

test('with a token any name will do, but not any origin', () => {
  const headers = { host: 'line-1.invalid:4060', authorization: `Basic ${btoa(`anyone:${TOKEN}`)}` };
  expect(() => admit({ ...headers, origin: 'http://line-1.invalid:4060' }, TOKEN)).not.toThrow();
  expect(() => admit({ ...headers, origin: 'http://line-1.invalid:8080' }, TOKEN)).toThrow(/Another site/);
  for (const authorization of [
    undefined,
    'Bearer',
    `Bearer ${TOKEN}x`,
    `Bearer ${TOKEN.slice(0, -1)}`,
    TOKEN,
  ])
    expect(() => admit({ ...headers, authorization }, TOKEN)).toThrow(/Send the token/);
});

test('another site may link to the pages, but not load them into its own', () => {
  const headers = { host: '[::1]:4060', 'sec-fetch-site': 'cross-site' };
  expect(() => admit({ ...headers, 'sec-fetch-dest': 'document' }, null)).not.toThrow();
  expect(() => admit({ ...headers, 'sec-fetch-dest': 'script' }, null)).toThrow(/Another site/);
});
