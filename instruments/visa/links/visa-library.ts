/** The functions of the vendor's VISA library (VPP-4.3). All run on worker threads. */
import { promisify } from 'node:util';
import { BenchError, messageOf } from '../../../src/errors.js';
import { loadOptional } from './optional-module.js';

/** Results come back in buffers that the caller passes; the value returned is the status. */
export interface VisaLibrary {
  viOpenDefaultRM(manager: Buffer): Promise<number>;
  viOpen(manager: number, name: string, mode: number, timeoutMs: number, session: Buffer): Promise<number>;
  viClose(session: number): Promise<number>;
  viSetAttribute(session: number, attribute: number, value: number): Promise<number>;
  viWrite(session: number, data: Buffer, count: number, written: Buffer): Promise<number>;
  viRead(session: number, data: Buffer, count: number, read: Buffer): Promise<number>;
  viClear(session: number): Promise<number>;
  viReadSTB(session: number, status: Buffer): Promise<number>;
}

const PARAMETERS: Record<keyof VisaLibrary, string[]> = {
  viOpenDefaultRM: ['void *'],
  viOpen: ['uint32', 'str', 'uint32', 'uint32', 'void *'],
  viClose: ['uint32'],
  viSetAttribute: ['uint32', 'uint32', 'uintptr_t'],
  viWrite: ['uint32', 'void *', 'uint32', 'void *'],
  viRead: ['uint32', 'void *', 'uint32', 'void *'],
  viClear: ['uint32'],
  viReadSTB: ['uint32', 'void *'],
};

const loaded = new Map<string, VisaLibrary>();

function candidates(): string[] {
  if (process.env.BENCH406_VISA_LIBRARY) return [process.env.BENCH406_VISA_LIBRARY];
  if (process.platform === 'win32') return ['visa64.dll', 'visa32.dll'];
  if (process.platform === 'darwin') return ['/Library/Frameworks/VISA.framework/VISA'];
  return ['libvisa.so', 'libvisa.so.0', 'libiovisa.so', 'librsvisa.so'];
}

export async function loadVisaLibrary(): Promise<VisaLibrary> {
  const { default: koffi } = await loadOptional('koffi', () => import('koffi'));
  const bind = (path: string): VisaLibrary => {
    const library = koffi.load(path);
    const functions = Object.entries(PARAMETERS).map(([name, parameters]) => [
      name,
      promisify(library.func('__stdcall', name, 'int32', parameters).async),
    ]);
    return Object.fromEntries(functions) as VisaLibrary;
  };
  const paths = candidates();
  const causes: string[] = [];
  for (const path of paths) {
    try {
      const library = loaded.get(path) ?? bind(path);
      loaded.set(path, library);
      return library;
    } catch (error) {
      causes.push(messageOf(error));
    }
  }
  throw new BenchError(
    `GPIB cards and USB need a VISA library, and none loaded from ${paths.join(', ')} (${causes[0]}). ` +
      'Install the VISA of NI, Keysight or R&S, or set BENCH406_VISA_LIBRARY to its path.',
  );
}
