// Long work gives way to the page from time to time.

import { suspend } from "./file/fast/stream.ts";

/** Browsers call a task long from 50 ms on. */
const SLICE_MS = 30;

/** Work that yields wherever it may be interrupted, and another file be read meanwhile. */
export type Work<T> = Generator<void, T, void>;

export async function paced<T>(work: Work<T>): Promise<T> {
  for (;;) {
    for (const deadline = Date.now() + SLICE_MS; Date.now() < deadline; ) {
      const step = work.next();
      if (step.done) return step.value;
    }
    const resume = suspend();
    // A timer would be held back for a second in a tab that is hidden.
    const { port1, port2 } = new MessageChannel();
    await new Promise((resolve) => {
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
    port1.close();
    resume();
  }
}
