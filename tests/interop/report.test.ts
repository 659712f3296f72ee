import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeCertificate, writeReport } from '../../reports/index.js';
import { MESSAGE, oddRecord, record } from '../../reports/testing/records.js';
import type { RunRecord } from '../../src/record/record.js';
import { scratch } from '../support/cli.js';

/** Runs a tool of Poppler, which must find nothing to complain of. */
function poppler(tool: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(tool, args, { encoding: 'utf8', maxBuffer: 1e8 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

async function pdfOf(run: RunRecord) {
  const path = join(scratch(), 'report.pdf');
  await writeReport(run, path);
  return path;
}

function pagesOf(path: string) {
  return poppler('pdftotext', '-layout', path, '-').split('\f').slice(0, -1);
}

it.each([true, false])(
  'gives each page its number, the run and the mark of a simulation (%s)',
  async (simulated) => {
    const pages = pagesOf(await pdfOf(record({ simulated })));
    expect(pages.length).toBeGreaterThan(4);
    pages.forEach((page, index) => {
      expect(page).toContain(`page ${index + 1} of ${pages.length}`);
      expect(page).toContain(record().id);
      expect(page.includes('SIMULATED')).toBe(simulated);
    });
  },
);

it('has contents that name the right pages, and bookmarks', async () => {
  const path = await pdfOf(record());
  const pages = pagesOf(path);
  const outline = poppler('pdftohtml', '-xml', '-stdout', '-i', path);
  for (const title of [
    'Results',
    'The signal',
    'Burst by burst',
    'The message',
    'Method',
    'Evidence and signatures',
  ]) {
    const [, number, page] = new RegExp(`(\\d+) +${title} +(\\d+)`).exec(pages[0]) ?? [];
    expect(pages[Number(page) - 1]).toMatch(new RegExp(`^ *${number} +${title}$`, 'm'));
    expect(outline).toContain(`<item page="${page}">${number} ${title}</item>`);
  }
});

it('prints a result on one line, and the message and the digest whole', async () => {
  const text = pagesOf(await pdfOf(record())).join('');
  expect(text).toMatch(
    /Output power +35 to 39 dBm +37\.05 dBm +\+1\.95 dB +±0\.22 dB +C\/S T\.001 2\.3 +✓ Pass/,
  );
  for (const part of [MESSAGE.hex, MESSAGE.hexId, record().manifestSha256!, 'bench406 1.2.3'])
    expect(text).toContain(part);
});

it('prints Latin, Cyrillic, Greek and Chinese in one line, from embedded fonts', async () => {
  const maker = 'Żółć Маяк Ελλάς 上海海事电子';
  const path = await pdfOf(record({ beacon: { ...record().beacon!, maker } }));
  expect(pagesOf(path)[0]).toContain(maker);
  const fonts = poppler('pdffonts', path).trim().split('\n').slice(2);
  expect(fonts.join()).toContain('NotoSansSC');
  for (const font of fonts) expect(font).toMatch(/yes +yes +yes/);
});

it('is A4, and draws its plots as vectors', async () => {
  const path = await pdfOf(record());
  expect(poppler('pdfinfo', path)).toContain('(A4)');
  expect(poppler('pdfimages', '-list', path).trim().split('\n')).toHaveLength(2);
  const text = pagesOf(path).join('');
  for (const title of [
    'Power envelope',
    'Phase modulation',
    'Spectrum under the mask',
    'Frequency against time',
  ]) {
    expect(text).toMatch(new RegExp(`Figure \\d+\\. +${title}`));
  }
});

it('renders without complaint whatever the texts', async () => {
  const path = await pdfOf(oddRecord());
  poppler('pdftoppm', '-r', '20', path, join(scratch(), 'page'));
  expect(pagesOf(path).at(-1)).toContain('End of report');
});

it('makes a certificate of one page', async () => {
  const path = join(scratch(), 'certificate.pdf');
  writeFileSync(path, await writeCertificate(record(), { serial: '序列号-7' }));
  expect(pagesOf(path)).toEqual([expect.stringContaining('序列号-7')]);
});
