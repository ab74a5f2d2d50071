import { type Page, expect } from "@playwright/test";

/** The page does not scroll sideways, and nothing pokes out of the box that is drawn around it. */
export async function expectToFit(page: Page): Promise<void> {
  const faults = await page.evaluate(() => {
    const boxes = document.querySelectorAll("html, .card:not(.grid), .stat, .tile, .top-bar, .menu-panel, dialog");
    return [...boxes]
      .filter((box) => box.checkVisibility() && box.scrollWidth > box.clientWidth)
      .map((box) => `${box.scrollWidth - box.clientWidth} px out of ${box.localName}.${box.className}`);
  });
  expect.soft(faults, `overflow at ${page.url()}, ${page.viewportSize()?.width} px wide`).toEqual([]);
}
