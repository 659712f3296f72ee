import { appendFileSync } from 'node:fs';
import { isoTime } from './assemble.js';
import { writing } from './durable.js';
import { FILES, type RunFolder } from './run-folder.js';

interface Traffic {
  resource: string;
  direction: 'sent' | 'received' | 'note';
  text: string;
}

const MARKS = { sent: '>', received: '<', note: '#' };

/** All traffic with the instruments, one message a line. */
export class Transcript {
  private pending = '';

  constructor(
    private readonly folder: RunFolder,
    private readonly clock: { nowS(): number },
  ) {}

  /** Never throws: a full disk must not look like a failed instrument. The next `flush` reports it. */
  readonly write = ({ resource, direction, text }: Traffic): void => {
    this.pending += `${isoTime(this.clock.nowS())} ${resource} ${MARKS[direction]} ${text.replace(/\p{Cc}/gu, ' ')}\n`;
  };

  flush(): void {
    const path = this.folder.file(FILES.transcript);
    if (this.pending !== '') writing(path, () => appendFileSync(path, this.pending));
    this.pending = '';
  }
}
