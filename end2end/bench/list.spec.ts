// For scripts/bench, which starts the server and reads the line that this prints.

import { expect, type Page, test } from "@playwright/test";

import { open } from "../support/page";
import { staticCopyOf } from "./static-copy";

const SLOWDOWN = 4;
const WARM_UP_ROUNDS = 3;
const ROUNDS = 21;

function largestPaint(page: Page): Promise<number | undefined> {
  return page.evaluate(
    () =>
      new Promise<number | undefined>((resolve) => {
        new PerformanceObserver((paints) => {
          resolve(paints.getEntries().at(-1)?.startTime);
        }).observe({ type: "largest-contentful-paint", buffered: true });
      }),
  );
}

/** From a click on "Month before" until the frame with that month's rows has been drawn. */
function clickToRows(page: Page): Promise<number> {
  return page.evaluate(async () => {
    const firstRow = (): string | undefined => document.querySelector<HTMLAnchorElement>("td.lead a")?.pathname;
    const before = firstRow();
    const start = performance.now();
    await new Promise<void>((resolve) => {
      new MutationObserver(() => {
        if (firstRow() && firstRow() !== before) resolve();
      }).observe(document.body, { childList: true, subtree: true, attributes: true });
      document.getElementById("period-before")?.click();
    });
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  });
}

test("a list's largest paint, and a filter's click, live and as a static copy", async ({ page }) => {
  test.setTimeout(600_000);
  const { BENCH_URL: live = "", BENCH_SESSION: session = "" } = process.env;
  const copy = await staticCopyOf(live);
  // Cookies don't tell ports apart, so the copy gets it too.
  await page.context().addCookies([{ name: "vantage_session", value: session, url: live }]);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send("Emulation.setCPUThrottlingRate", { rate: SLOWDOWN });

  const sides = [live, copy.url].map((url) => ({ url, paints: [] as number[], clicks: [] as number[] }));
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { url, paints, clicks } of round % 2 ? sides : sides.toReversed()) {
      await open(page, `${url}/entries`);
      const [paint = NaN, click] = [await largestPaint(page), await clickToRows(page)];
      await expect(page.locator("td.lead")).toHaveCount(50);
      if (round < 0) continue;
      paints.push(paint);
      clicks.push(click);
    }
  }
  copy.close();
  console.log(`measured ${JSON.stringify(sides)}`);
});
