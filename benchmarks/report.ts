import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { burstsCsv, writeCertificate, writeReport } from '../reports/index.js';
import { burst, procedure, record } from '../reports/testing/records.js';

const BURSTS = 50_000;
const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
const path = join(folder, 'report.pdf');

async function time(name: string, target: string, work: () => unknown) {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(startCpu);
  const seconds = (performance.now() - startMs) / 1000;
  console.log(
    `${name}: ${seconds.toFixed(2)} s, CPU ${((user + system) / 1e6).toFixed(2)} s (target: ${target})`,
  );
}

await time('Electrical report, PDFKit and fonts loaded on the way', 'about 1 s', () =>
  writeReport(record(), path),
);
await time('Certificate', 'under 0.3 s', () => writeCertificate(record(), { serial: '1' }));

const bursts = Array.from({ length: BURSTS }, (_, index) => burst(index, { chamberC: -20 }));
const chamber = bursts.map(({ start }) => ({ timeS: start!.timeS, celsius: -20 }));
const long = record({ bursts, procedures: [procedure({ chamber })] });
const peakKb = process.resourceUsage().maxRSS;
await time(`Report of ${BURSTS} bursts`, 'under 5 s', () => writeReport(long, path));
const addedMb = (process.resourceUsage().maxRSS - peakKb) / 1024;
console.log(
  `  ${(statSync(path).size / 1024).toFixed(0)} kB; peak memory ${addedMb.toFixed(0)} MB above the record's (target: under 100 MB)`,
);
await time(`CSV of ${BURSTS} bursts`, 'under 5 s', () => burstsCsv(long));
rmSync(folder, { recursive: true });
