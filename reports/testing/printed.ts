import { vi } from 'vitest';
import { Sheet } from '../layout/sheet.js';
import { widthOf } from '../layout/text.js';

/** Every line of text that a rendering puts on its pages, with its place. */
export async function printed(render: () => Promise<Buffer>) {
  const lines: { text: string; left: number; right: number; y: number; page: unknown }[] = [];
  const { line } = Sheet.prototype;
  const spy = vi.spyOn(Sheet.prototype, 'line').mockImplementation(function (
    this: Sheet,
    text,
    style,
    x,
    y,
    align = 'left',
  ) {
    const width = widthOf(text, style);
    const left = x - { left: 0, center: 0.5, right: 1 }[align] * width;
    if (text !== '') lines.push({ text, left, right: left + width, y, page: this.pdf.page });
    line.call(this, text, style, x, y, align);
  });
  try {
    const pdf = await render();
    const text = lines
      .map((each) => each.text)
      .join(' ')
      .replaceAll('\u00a0', ' ');
    return { pdf, lines, text, pages: new Set(lines.map(({ page }) => page)).size };
  } finally {
    spy.mockRestore();
  }
}
