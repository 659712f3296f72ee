import { once } from 'node:events';
import { recordJson } from '../record/record-json.js';
import type { RunRecord } from '../record/record.js';
import { printable } from '../printable.js';
import { inform } from './output.js';

/** The record as JSON, or its verdict table. */
export async function printRecord(
  json: boolean,
  record: RunRecord,
  reportPath: string | null,
): Promise<void> {
  if (!json) {
    const { verdictTable } = await import('./verdict-table.js');
    const tables = [record, ...(record.otherBeacons ?? [])].map(verdictTable);
    process.stdout.write(
      printable(`\n${tables.join('\n\n')}\n${reportPath ? `Report: ${reportPath}\n` : ''}`),
    );
    return;
  }
  if (reportPath) inform(`Report: ${reportPath}`);
  for (const piece of recordJson(record)) {
    if (!process.stdout.write(piece) && process.stdout.writable)
      await once(process.stdout, 'drain').catch(() => {});
  }
}
