import { rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { BenchError, messageOf } from '../src/errors.js';
import type { RunRecord } from '../src/record/record.js';

export { burstsCsv, resultsCsv } from './csv.js';
export { junitXml } from './junit.js';

export interface ReportOptions {
  /** The run folder, which holds the record's photos. Default: the folder of the PDF. */
  folder?: string;
}

/** The unit that a certificate is for. */
export interface CertificateDetails {
  serial: string;
  lot?: string | null;
  station?: string | null;
  operator?: string | null;
  /** From 1; a retest says so. */
  attempt?: number;
}

/** Writes the PDF. An earlier file at the path is replaced only by a whole new one. */
export async function writeReport(
  record: RunRecord,
  path: string,
  options: ReportOptions = {},
): Promise<void> {
  // PDFKit is slow to import, and is not needed for CSV or XML.
  const { renderReport } = await import('./report.js');
  const pdf = await renderReport(record, options.folder ?? dirname(path));
  const partial = `${path}.${process.pid}.partial`;
  try {
    await writeFile(partial, pdf, { flush: true });
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new BenchError(
      `Cannot write the report ${path}: ${messageOf(error)}. Check that its folder exists and has room, and that no viewer holds the file open.`,
    );
  }
}

/** A PDF of one page for a unit of the production line. */
export async function writeCertificate(record: RunRecord, details: CertificateDetails): Promise<Buffer> {
  const { renderCertificate } = await import('./certificate.js');
  return renderCertificate(record, details);
}
