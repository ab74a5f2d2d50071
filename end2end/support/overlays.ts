import type { Locator, Page } from "@playwright/test";

import { kindOf } from "./crawl";

/** Opens each kind of dialog and menu once, however many pages and rows have it. */
export class Overlays {
  private readonly seen = new Set<string>();

  async eachNew(page: Page, check: (overlay: Locator) => Promise<void>): Promise<void> {
    const overlays = page.locator("dialog, details.menu");
    const targets = await overlays.evaluateAll((all) =>
      all.map((overlay) => {
        const first = overlay.querySelector("form, a");
        const isOffered = (overlay.previousElementSibling ?? overlay).matches(":not(:disabled)");
        const isReachable = isOffered && overlay.parentElement?.closest("details:not([open]), [hidden]") === null;
        return isReachable ? (first?.getAttribute("action") ?? first?.getAttribute("href")) : null;
      }),
    );
    for (const [index, target] of targets.entries()) {
      // Every list's Export menu is the same component.
      const kind = target && kindOf(target).replace(/.*\/export$/, "export");
      if (!kind || this.seen.has(kind)) continue;
      this.seen.add(kind);
      const overlay = overlays.nth(index);
      const id = await overlay.getAttribute("id");
      const opener = page
        .locator(`[command="show-modal"][commandfor="${id ?? ""}"]`)
        .or(overlay.locator("> summary"))
        .or(overlay.locator("xpath=preceding-sibling::*[@aria-keyshortcuts]"));
      await opener.press("Enter");
      await check(overlay);
      await page.keyboard.press("Escape");
    }
  }
}
