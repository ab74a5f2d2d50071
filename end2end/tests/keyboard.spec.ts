import type { Locator, Page } from "@playwright/test";

import { expect, test } from "../support/fixtures";
import { button, field, fill, follow, link, nav, notice, open, press, viewBanner } from "../support/page";
import { addEntry, viewAs } from "../support/steps";

const WIDE = { width: 1280, height: 600 };
const NARROW = { width: 360, height: 600 };

const focused = (page: Page): Locator => page.locator(":focus");
const summary = (page: Page, text: string): Locator => page.locator("summary", { hasText: text });

async function tabTo(target: Locator): Promise<void> {
  for (let presses = 0; presses < 150; presses++) {
    await target.page().keyboard.press("Tab");
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`Tab never reaches ${target.toString()}.`);
}

/** Presses a key again and again, and names each element that took the focus under something else. */
async function coveredStops(page: Page, key: string, presses: number): Promise<string[]> {
  const covered: string[] = [];
  for (let count = 0; count < presses; count++) {
    await page.keyboard.press(key);
    const name = await page.evaluate(() => {
      const stop = document.activeElement;
      const box = stop?.getClientRects()[0];
      if (!stop || !box || stop === document.body || box.height > innerHeight / 2) return null;
      const cover = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
      return stop.contains(cover) ? null : stop.outerHTML.slice(0, 100);
    });
    if (name) covered.push(name);
  }
  return covered;
}

test("a menu opens, gives the focus back on Escape, and closes when the focus leaves it", async ({ signIn }) => {
  const rian = await signIn("rian");
  await open(rian, "/customers");
  for (const name of ["Meridian Works", "View as", "Export"]) {
    const opener = summary(rian, name);
    const panel = opener.locator("+ .menu-panel");
    await tabTo(opener);
    await rian.keyboard.press("Enter");
    await rian.keyboard.press("Tab");
    await expect(panel.locator(":focus")).toBeVisible();
    await rian.keyboard.press("Escape");
    await expect(panel).toBeHidden();
    await expect(opener).toBeFocused();

    await rian.keyboard.press("Space");
    await expect(panel).toBeVisible();
    await rian.keyboard.press("Shift+Tab");
    await expect(panel).toBeHidden();
  }
});

test("a view starts and ends by keyboard", async ({ signIn }) => {
  const rian = await signIn("rian");
  await tabTo(summary(rian, "View as"));
  await rian.keyboard.press("Enter");
  await tabTo(rian.getByRole("button", { name: "Adi Santoso" }));
  await press(rian, "Enter");
  await expect(viewBanner(rian)).toContainText("Adi Santoso");
  await tabTo(button(rian, "Exit view"));
  await press(rian, "Enter");
  await expect(viewBanner(rian)).toBeHidden();
});

test("the narrow menu gives the focus back, and closes when the focus leaves it", async ({ signIn }) => {
  const mei = await signIn("member");
  await mei.setViewportSize(NARROW);
  await tabTo(button(mei, "Menu"));
  await mei.keyboard.press("Enter");
  await mei.keyboard.press("Tab");
  await expect(link(nav(mei), "Dashboard")).toBeFocused();
  await mei.keyboard.press("Escape");
  await expect(button(mei, "Menu")).toBeFocused();

  await mei.keyboard.press("Enter");
  await tabTo(button(nav(mei), "Sign out"));
  await mei.keyboard.press("Tab");
  await expect(nav(mei)).toBeHidden();
});

test("a dialog takes the focus and gives it back, also after a refusal", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await open(adi, "/team");
  const opener = button(adi, "Add person").and(adi.locator("[commandfor]"));
  const name = field(adi.getByRole("dialog"), "Name");
  await tabTo(opener);
  await adi.keyboard.press("Enter");
  await expect(name).toBeFocused();
  await adi.keyboard.press("Escape");
  await expect(opener).toBeFocused();

  await adi.keyboard.press("Enter");
  await press(adi, "Enter", 422);
  await expect(name).toBeFocused();
  await adi.keyboard.press("Escape");
  await expect(opener).toBeFocused();
});

test("a card moves by its menu, and keeps the focus", async ({ signIn }) => {
  const mei = await signIn("member");
  await open(mei, "/tasks/board");
  await tabTo(mei.getByLabel(/^Move .*archive shelving/));
  await mei.keyboard.press("Enter");
  await tabTo(button(mei, "Blocked"));
  await press(mei, "Enter");
  await expect(mei.getByRole("region", { name: "Blocked" }).locator(":focus")).toContainText("archive shelving");
  await expect(notice(mei)).toHaveText("Moved to Blocked.");
});

test("a refused form puts the focus on its first error", async ({ page, signIn, problems }) => {
  problems.expectStatus(401, 422);
  const adi = await signIn("adi");
  await open(adi, "/entries/new");
  await field(adi, "Person").selectOption({ label: "Mei Tanaka · Studio" });
  await fill(adi, { Date: "", Duration: "soon" });
  await follow(button(adi, "Add entry"), 422);
  await expect(field(adi, "Date")).toBeFocused();
  await expect(focused(adi)).toHaveAccessibleDescription(await adi.getByRole("alert").first().innerText());

  // This one belongs to no field.
  await open(page, "/sign-in");
  await fill(page, { "E-mail": "nobody@example.com", Password: "not the password" });
  await press(page, "Enter", 401);
  await expect(page.getByRole("alert")).toBeFocused();
});

test("the first field does not take the focus while an error is still to get it", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await open(adi, "/entries/new");
  // As on a busy machine, where the islands wake before the browser has acted on `autofocus`.
  await adi.route("**/*.wasm", async (route) => {
    await expect(field(adi, "Date")).toBeFocused();
    await field(adi, "Date").blur();
    await route.continue();
  });
  await field(adi, "Person").selectOption({ label: "Mei Tanaka · Studio" });
  await fill(adi, { Date: "" });
  await follow(button(adi, "Add entry"), 422);
  await expect(field(adi, "Person")).not.toBeFocused();
});

test("a confirmation enters its live region after the page has loaded, so it is spoken", async ({ signIn }) => {
  const adi = await signIn("adi");
  await adi.addInitScript(() => {
    const spoken: string[] = [];
    Object.assign(window, { spoken });
    const observer = new MutationObserver((changes) => {
      for (const { target, addedNodes } of changes) {
        const text = addedNodes[0];
        if (text instanceof Text && (target as Element).role === "status") spoken.push(text.data);
      }
    });
    // By then the parser has added all that it will.
    const watch = (): void => {
      observer.observe(document, { childList: true, subtree: true });
    };
    document.addEventListener("readystatechange", watch, { once: true });
  });
  await addEntry(adi, "Plans");
  await expect.poll(() => adi.evaluate("spoken")).toContain(await notice(adi).innerText());
});

for (const viewport of [WIDE, NARROW]) {
  test(`the banner stays in sight and nothing covers the focus, at ${viewport.width} px`, async ({ signIn }) => {
    const rian = await signIn("rian");
    await viewAs(rian, "owner");
    await rian.setViewportSize(viewport);

    // Backwards under the banner and the bulk bar.
    await open(rian, "/entries?from=&to=");
    await field(rian, "Select all").check();
    await link(rian, "Next page →").focus();
    await expect(viewBanner(rian)).toBeInViewport({ ratio: 1 });
    expect.soft(await coveredStops(rian, "Shift+Tab", 40), "in a list").toEqual([]);

    // Forwards under the submit bar.
    await open(rian, "/proforma-jo/new");
    await field(rian, "Customer").focus();
    expect.soft(await coveredStops(rian, "Tab", 20), "in a form").toEqual([]);

    // Backwards under the grid's own headings.
    await open(rian, "/settings/access");
    await rian.locator(".grid tbody a").last().focus();
    expect.soft(await coveredStops(rian, "Shift+Tab", 30), "in the grid").toEqual([]);

    if (viewport === NARROW) await button(rian, "Menu").click();
    const [banner, menu] = [await viewBanner(rian).boundingBox(), await nav(rian).boundingBox()];
    expect(menu?.y, "the top of the menu").toBe(banner?.height);
  });
}

test("a page that adds something starts in its first field, and the sidebar shows where one is", async ({ signIn }) => {
  const owner = await signIn("owner");
  await owner.setViewportSize(WIDE);
  await open(owner, "/projects/new");
  await expect(field(owner, "Name")).toBeFocused();
  await open(owner, "/audit");
  await expect(link(nav(owner), "Audit log")).toBeInViewport();
});
