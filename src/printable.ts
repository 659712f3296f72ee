/** Users' and instruments' text must not steer the terminal. Line ends stay. */
export function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, ' ');
}
