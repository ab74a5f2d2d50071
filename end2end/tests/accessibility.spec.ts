import type { Page } from "@playwright/test";

import { CRAWL_TIMEOUT, Crawler, kindOf } from "../support/crawl";
import { expect, test } from "../support/fixtures";
import { Overlays } from "../support/overlays";
import { button, field, fill, follow, link, main, open, openDialog, row } from "../support/page";
import { confirmImport, uploadFile, viewAs } from "../support/steps";
import { expectAccessible } from "../support/wcag";

test.describe.configure({ timeout: CRAWL_TIMEOUT });

async function expectSound(page: Page): Promise<void> {
  const counts = await page.evaluate(() => ["h1", "main"].map((tag) => document.querySelectorAll(tag).length));
  expect.soft(counts, `the h1 and main elements of ${page.url()}`).toEqual([1, 1]);
  await expectAccessible(page);
}

test("every page, dialog and menu meets WCAG 2.2 AA, and each kind of page has its own title", async ({ signIn }) => {
  const overlays = new Overlays();
  const kindsByTitle = new Map<string, string>();
  const crawler = new Crawler(async (page) => {
    const [title, kind] = [await page.title(), kindOf(page.url())];
    expect.soft(kindsByTitle.get(title) ?? kind, `the page called “${title}”`).toBe(kind);
    kindsByTitle.set(title, kind);
    await expectSound(page);
    await overlays.eachNew(page, (overlay) => expectAccessible(page, overlay));
  });
  await crawler.thoroughly(await signIn("rian"));
  for (const account of ["adi", "member", "ops", "finance", "regulator"] as const) {
    await crawler.briefly(await signIn(account));
  }
  // These lie deepest, so a crawl that has stopped following links misses them.
  const deepest = ["/proforma-jo/:id/edit", "/projects/documents/:id", "/scripts/findings/:id"];
  expect(deepest.filter((kind) => !crawler.hasOpened(kind))).toEqual([]);
});

test("so do the pages of someone who is signed out", async ({ page, signIn, problems }) => {
  problems.expectStatus(401, 404);
  await open(page, "/sign-in");
  await expectSound(page);
  await fill(page, { "E-mail": "nobody@example.com", Password: "not the password" });
  await follow(button(page, "Sign in"), 401);
  await expectSound(page);
  await open(page, "/forgot-password");
  await expectSound(page);

  const owner = await signIn("owner");
  await open(owner, "/settings/users/invitations");
  await follow(button(row(owner, "Jonas Weber"), "Resend"));
  await expectSound(owner);
  await open(page, await main(owner).locator("code").innerText());
  await expectSound(page);
  await open(page, "/reset-password?token=expired", 404);
  await expectSound(page);
});

test("so do refusals, an import's steps and a selection, under the view-as banner", async ({ signIn, problems }) => {
  problems.expectStatus(403, 404, 422);
  const rian = await signIn("rian");
  await viewAs(rian, "adi");
  await open(rian, "/audit", 403);
  await expectSound(rian);
  await open(rian, "/nowhere", 404);
  await expectSound(rian);
  await open(rian, "/entries/new");
  await follow(button(rian, "Add entry"), 422);
  await expectSound(rian);
  await open(rian, "/team");
  await follow(button(await openDialog(button(rian, "Add person")), "Add"), 422);
  await expectSound(rian);

  const content = "Who,Day,Notes,Hours\nNoor,2020-05-04,Plans,1:00\nNoor,2020-05-05,Plans,soon";
  await uploadFile(rian, { name: "hours.csv", content });
  await expectSound(rian);
  await follow(button(rian, "Read the file"));
  await expectSound(rian);
  await rian.getByRole("checkbox", { name: /leave|without|skip/i }).check();
  await confirmImport(rian);
  await expectSound(rian);
  await follow(link(rian, "See the entries"));
  await field(rian, "Select all").check();
  await expectSound(rian);
  await follow(button(rian, "Edit selected"));
  await expectSound(rian);
});

test.describe("at 360 px", () => {
  test.use({ viewport: { width: 360, height: 740 } });

  test("so does a page of each layout, and the menu", async ({ signIn }) => {
    const rian = await signIn("rian");
    await viewAs(rian, "owner");
    const paths = ["/", "/entries", "/tasks/board", "/attendance", "/proforma-jo/new", "/settings/access", "/transfer"];
    for (const path of paths) {
      await open(rian, path);
      await expectSound(rian);
    }
    await button(rian, "Menu").click();
    await expectAccessible(rian, rian.locator("#nav"));
  });
});
