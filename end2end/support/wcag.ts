// WCAG 2.2 AA, as far as a machine can tell.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

import { type Locator, type Page, expect } from "@playwright/test";
import type axe from "axe-core";

const SOURCE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");
const LEVEL_AA: axe.RunOnly = { type: "tag", values: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"] };
/** All that a theme can change. */
const COLOURS: axe.RunOnly = { type: "rule", values: ["color-contrast", "link-in-text-block"] };

function violations(scope: Locator, runOnly: axe.RunOnly): Promise<string[]> {
  return scope.evaluate(async (root, runOnly) => {
    const engine = (window as unknown as { axe: typeof axe }).axe;
    const { violations } = await engine.run(root, { runOnly, resultTypes: ["violations"] });
    return violations.map(({ id, nodes }) => `${id} (${nodes.length}): ${nodes[0]?.html} ${nodes[0]?.failureSummary}`);
  }, runOnly);
}

/** axe has no rule for 1.4.11: a field's border must stand out 3:1 from what is around it. */
function faintBorders(scope: Locator): Promise<string[]> {
  return scope.evaluate((root) => {
    const luminance = (colour: string): number => {
      const [red = 0, green = 0, blue = 0] = (colour.match(/[\d.]+/g) ?? [])
        .map((channel) => Number(channel) / 255)
        .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
      return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
    };
    const behind = ({ parentElement: parent }: Element): string => {
      if (!parent) return "rgb(255, 255, 255)";
      const colour = getComputedStyle(parent).backgroundColor;
      return colour === "rgba(0, 0, 0, 0)" ? behind(parent) : colour;
    };
    // The browser draws boxes and radio buttons itself.
    const fields = root.querySelectorAll(":is(input:not([type=checkbox], [type=radio]), select, textarea):enabled");
    const faint = [...fields].filter((field) => field.checkVisibility()).flatMap((field) => {
      const pair = [luminance(getComputedStyle(field).borderBottomColor), luminance(behind(field))];
      const ratio = Math.max(...pair) / Math.min(...pair);
      return ratio < 3 ? [`border of #${field.id}: ${ratio.toFixed(2)}:1`] : [];
    });
    return faint.slice(0, 1);
  });
}

/** Checks a page, or a part of it, in light and in dark. */
export async function expectAccessible(page: Page, scope = page.locator("html")): Promise<void> {
  // Evaluated, since the Content-Security-Policy would refuse it as a script element.
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(SOURCE);
  for (const [colorScheme, rules] of [["dark", COLOURS], ["light", LEVEL_AA]] as const) {
    await page.emulateMedia({ colorScheme });
    const found = [...(await violations(scope, rules)), ...(await faintBorders(scope))];
    expect.soft(found, `${page.url()} in ${colorScheme}`).toEqual([]);
  }
}
