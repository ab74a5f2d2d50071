// Finding the app's pages by their links, so that a new page is tested without being listed anywhere.

import type { Page } from "@playwright/test";

import { open } from "./page";

const ID = /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g;
const FILE = /\/(export|download|pdf|original|bad-rows)(\?|$)/;

/** A crawl opens about a hundred pages, which takes minutes on a busy machine. */
export const CRAWL_TIMEOUT = 900_000;

/** An address without its ids and its query. */
export function kindOf(address: string): string {
  return new URL(address, "http://vantage").pathname.replace(ID, ":id");
}

function attributes(html: string, pattern: RegExp): string[] {
  return [...html.matchAll(pattern)].map((match) => (match[1] ?? "").replaceAll("&amp;", "&"));
}

function linksIn(html: string): string[] {
  return attributes(html, /<a [^>]*?href="(\/[^"#]*)/g).filter((address) => !FILE.test(address));
}

/** What a page is built from. Two rows of a kind differ in these when their status or their reader does. */
function partsOf(html: string): string[] {
  return [...attributes(html, / class="([^"]*)"/g), ...attributes(html, / action="(\/api\/[^"]*)"/g)];
}

/**
 * Reads many pages, which is cheap, and opens in the browser only those that are of a new kind or have a new part.
 * It remembers them from one person to the next.
 */
export class Crawler {
  private readonly seen = new Set<string>();

  constructor(private readonly check: (page: Page) => Promise<void>) {}

  /** Reads several rows of each kind of page, and each filter that a link sets. */
  thoroughly(page: Page): Promise<void> {
    return this.crawl(page, (address) => {
      const filters = [...new URL(address, "http://vantage").searchParams.keys()].join("&");
      return { group: `${kindOf(address)}?${filters}`, limit: filters ? 1 : 6 };
    });
  }

  /** Reads one address of each kind. */
  briefly(page: Page): Promise<void> {
    return this.crawl(page, (address) => ({ group: kindOf(address), limit: 1 }));
  }

  hasOpened(kind: string): boolean {
    return this.seen.has(kind);
  }

  private async crawl(page: Page, quota: (address: string) => { group: string; limit: number }): Promise<void> {
    const taken = new Map<string, number>();
    // A set's iterator reaches what is added while it runs.
    const queue = new Set(["/"]);
    for (const address of queue) {
      const answer = await page.request.get(address);
      if (!answer.ok()) throw new Error(`A link leads to ${address}, which answers ${answer.status()}.`);
      if (!answer.headers()["content-type"]?.startsWith("text/html")) continue;
      const html = await answer.text();
      for (const link of linksIn(html)) {
        const { group, limit } = quota(link);
        const count = taken.get(group) ?? 0;
        if (count >= limit || queue.has(link)) continue;
        taken.set(group, count + 1);
        queue.add(link);
      }
      const news = [kindOf(answer.url()), ...partsOf(html)].filter((part) => !this.seen.has(part));
      if (news.length === 0) continue;
      for (const part of news) this.seen.add(part);
      await open(page, address);
      await this.check(page);
    }
  }
}
