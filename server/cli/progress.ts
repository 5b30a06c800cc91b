const REDRAW_MILLISECONDS = 100;

export interface Progress {
  show(text: string): void;
}

/** Runs work with one line of progress on standard error, if that is a terminal. The line is gone afterwards. */
export async function withProgress<T>(work: (progress: Progress | undefined) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY) return work(undefined);
  let [latest, drawn, drawnAt] = ['', '', -Infinity];
  const draw = () => {
    if (latest === drawn) return;
    [drawn, drawnAt] = [latest, performance.now()];
    // A line that wraps could not be taken back.
    stderr.write(`\r${latest.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  };
  const timer = setInterval(draw, REDRAW_MILLISECONDS);
  try {
    return await work({
      show(text) {
        latest = text;
        if (performance.now() - drawnAt >= REDRAW_MILLISECONDS) draw();
      },
    });
  } finally {
    clearInterval(timer);
    stderr.write('\r\x1b[K');
  }
}
