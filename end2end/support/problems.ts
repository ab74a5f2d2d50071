import type { BrowserContext, Page } from "@playwright/test";

const FAILED_LOAD = /^Failed to load resource: the server responded with a status of (\d+)/;

/** Collects console errors and uncaught errors. A panic in the wasm shows up as one or both. */
export class Problems {
  private readonly seen: { text: string; url: string }[] = [];
  private readonly expectedStatuses = new Set<number>();

  watch(context: BrowserContext): void {
    const note = (text: string, page: Page | null): void => {
      this.seen.push({ text, url: page?.url() ?? "" });
    };
    context.on("console", (message) => {
      if (message.type() === "error") note(message.text(), message.page());
    });
    context.on("weberror", (error) => {
      note(`Uncaught ${String(error.error())}`, error.page());
    });
  }

  /** Lets through the browser's own line about an answer with one of these statuses, and nothing else. */
  expectStatus(...statuses: number[]): void {
    for (const status of statuses) this.expectedStatuses.add(status);
  }

  unexpected(): string[] {
    return this.seen
      .filter(({ text }) => !this.expectedStatuses.has(Number(FAILED_LOAD.exec(text)?.[1])))
      .map(({ text, url }) => `${text} (at ${url})`);
  }
}
