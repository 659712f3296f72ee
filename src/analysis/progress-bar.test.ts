import { expect, test } from 'vitest';
import { progressBar } from './progress-bar.js';

function shownAt(timesMs: number[], isTTY: boolean, fraction: number | null) {
  const written: string[] = [];
  let nowMs = 0;
  const bar = progressBar({ isTTY, write: (text) => written.push(text) }, () => nowMs);
  for (nowMs of timesMs) bar.update({ file: 'a.cu8', fraction, searchedS: 225, bursts: 4 });
  bar.clear();
  return written;
}

test('a terminal gets one line that is redrawn, and cleared at the end', () => {
  expect(shownAt([100, 4000, 4100], true, 0.25)).toEqual([
    '\r[######------------------] 25%  3:45 searched, 4 bursts, 0:12 left\x1b[K',
    '\r\x1b[K',
  ]);
});

test('a log gets whole lines, without a share if the length is unknown', () => {
  expect(shownAt([1000, 2000, 3000], false, null)).toEqual(['3:45 searched, 4 bursts\n']);
});

test('a quick job shows nothing', () => {
  expect(shownAt([50, 150], true, 0.5)).toEqual([]);
});
