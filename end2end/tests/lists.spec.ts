import type { Locator, Page } from "@playwright/test";

import { expect, test } from "../support/fixtures";
import { expectToFit } from "../support/layout";
import {
  button,
  field,
  follow,
  link,
  main,
  menu,
  nav,
  notice,
  open,
  row,
  searchList,
  settled,
  swap,
  title,
} from "../support/page";
import { expectAccessible } from "../support/wcag";

test.use({ viewport: { width: 1280, height: 800 } });

const SHELVING = "Draw the archive shelving";
const rows = (page: Page): Locator => main(page).locator("tbody tr");
const panel = (page: Page): Locator => page.getByRole("complementary");
const popup = (page: Page): Locator => page.getByRole("dialog", { name: "Options" });

/** Gives a check that no page has been loaded since. */
async function watchForLoads(page: Page): Promise<() => Promise<void>> {
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  return async () => {
    expect(await page.evaluate("window.isSamePage"), "no page was loaded").toBe(true);
  };
}

test("a list shows 14 rows under one line of tools, and its headings stick", async ({ signIn }) => {
  const owner = await signIn("owner");
  for (const path of ["/entries", "/tasks", "/calls?view=all", "/invoices", "/audit"]) {
    await open(owner, path);
    await expect(rows(owner).nth(13), path).toBeInViewport({ ratio: 1 });
    expect((await owner.locator(".toolbar").boundingBox())?.height, path).toBeLessThan(40);
  }
  await rows(owner).last().scrollIntoViewIfNeeded();
  await expect(owner.getByRole("columnheader", { name: "When" })).toBeInViewport({ ratio: 1 });
});

test("filters, sorting and paging swap the list, keep the focus, and Back undoes them", async ({ signIn }) => {
  const owner = await signIn("owner");
  await open(owner, "/tasks");
  const expectNoLoad = await watchForLoads(owner);
  const all = await rows(owner).count();

  await field(owner, "Search").pressSequentially("shelv", { delay: 150 });
  await expect(rows(owner)).toHaveText([new RegExp(SHELVING)]);
  await expect(field(owner, "Search")).toBeFocused();
  await owner.goBack();
  await expect(rows(owner)).toHaveCount(all);

  await menu(owner, "Filter").click();
  await field(owner, "Status").selectOption("Blocked");
  await swap(button(owner, "Apply"));
  await expect(owner).toHaveURL("/tasks?status=blocked");
  await expect(menu(owner, "Filter")).toBeFocused();
  await swap(owner.getByRole("link", { name: "Remove the filter Status" }));
  await expect(rows(owner)).toHaveCount(all);

  await owner.mouse.wheel(0, 60);
  await expect.poll(() => owner.evaluate("scrollY")).toBe(60);
  await menu(owner, "Sort by").click();
  await swap(link(owner, "Title"));
  expect(await owner.evaluate("scrollY")).toBe(60);
  await expect(menu(owner, "Sort by Title")).toBeFocused();
  await expectNoLoad();

  await open(owner, "/entries?from=&to=");
  const first = await rows(owner).first().textContent();
  await swap(link(owner, "Next page →"));
  await expect(rows(owner).first()).toBeInViewport();
  await owner.goBack();
  await expect(rows(owner).first()).toHaveText(first ?? "");
  await open(owner, "/entries");
  await swap(link(owner, "Month before"));
  await expect(link(owner, "Month before")).toBeFocused();
});

test("a status, an assignee and a due date change in place", async ({ signIn, problems }) => {
  problems.expectStatus(409);
  const [adi, mei] = [await signIn("adi"), await signIn("member")];
  await open(adi, "/tasks?q=shelving");
  const expectNoLoad = await watchForLoads(adi);
  const task = row(adi, SHELVING);

  await task.getByTitle("Change the due date").click();
  await field(popup(adi), "Due").fill("2031-05-06");
  await expectAccessible(adi, popup(adi));
  await swap(button(popup(adi), "Save"));
  await expect(task).toContainText("6 May 2031");
  await expect(task.getByTitle("Change the due date")).toBeFocused();

  // Someone else gets there first.
  await task.getByTitle("Change the status").click();
  await expect(popup(adi)).toBeVisible();
  await open(mei, "/tasks?q=shelving");
  await row(mei, SHELVING).getByTitle("Change the priority").click();
  await swap(button(popup(mei), "Low"));
  await expect(notice(mei)).toHaveText("1 task changed.");
  await swap(button(popup(adi), "Blocked"));
  await expect(popup(adi).getByRole("alert")).toBeVisible();
  await swap(button(popup(adi), "Blocked"));
  await expect(task).toContainText(/Low.*Blocked/);

  await task.getByTitle("Change the assignee").click();
  await field(popup(adi), "Assignee").selectOption("Ethan Clarke");
  await swap(button(popup(adi), "Assign"));
  await expect(task).toContainText("Ethan Clarke");
  await expect(adi).toHaveURL("/tasks?q=shelving");
  await expectNoLoad();
});

test("j, k, x and Enter work through a list, and ? says so", async ({ signIn }) => {
  const adi = await signIn("adi");
  await open(adi, "/tasks?sort=title");
  const names = await main(adi).locator("td.lead > a").allTextContents();
  for (const key of ["j", "x", "j", "j", "k", "x"]) await adi.keyboard.press(key);
  await expect(field(adi, "2 selected")).toBeVisible();
  await adi.keyboard.press("Enter");
  await expect(title(adi).last()).toHaveText(names[1] ?? "");
  await adi.keyboard.press("k");
  await expect(title(adi).last()).toHaveText(names[0] ?? "");
  await adi.keyboard.press("Escape");
  await expect(panel(adi)).toBeHidden();
  await expect(rows(adi).first()).toBeFocused();

  await button(adi, "Move").click();
  await swap(button(popup(adi), "Done"));
  await expect(notice(adi)).toHaveText("2 tasks moved to Done.");
  await expect(rows(adi)).toHaveCount(names.length - 2);

  await adi.keyboard.press("?");
  const help = adi.getByRole("dialog", { name: "Keys" });
  await expect(help).toContainText("Next row");
  await expectAccessible(adi, help);
  await help.getByRole("checkbox").uncheck();
  await adi.keyboard.press("Escape");
  await adi.keyboard.press("/");
  await expect(field(adi, "Search")).not.toBeFocused();
});

test("a row opens in the side panel, whose forms keep their text and update the list", async ({ signIn }) => {
  const mei = await signIn("member");
  await open(mei, "/tasks?status=any");
  const expectNoLoad = await watchForLoads(mei);
  const openPanel = (): Promise<void> => row(mei, SHELVING).locator("small").click();
  await openPanel();
  await field(panel(mei), "Comment").fill("Half a thought");
  await expectAccessible(mei);
  await button(panel(mei), "Close").click();
  await openPanel();
  await expect(field(panel(mei), "Comment")).toHaveValue("Half a thought");

  await swap(button(panel(mei), "Mark as done"));
  await expect(row(main(mei), SHELVING)).toContainText("Done");
  await expect(field(panel(mei), "Comment")).toHaveValue("Half a thought");
  await swap(button(panel(mei), "Add comment"));
  await expect(notice(mei)).toHaveText("Comment added.");
  await expect(field(panel(mei), "Comment")).toHaveValue("");
  await expectNoLoad();
  await follow(link(panel(mei), "Open as a page"));
  await expect(main(mei)).toContainText("Half a thought");
});

test("a list never shows another person's rows under the old name", async ({ signIn }) => {
  const rian = await signIn("rian");
  await open(rian, "/tasks");
  const { items } = (await (await rian.request.get("/api/v1/users")).json()) as { items: { id: string; name: string }[] };
  const mei = items.find((person) => person.name === "Mei Tanaka");
  await rian.request.post("/api/view_as/enter", { form: { user_id: mei?.id ?? "" } });
  await follow(link(rian, "Overdue"));
  await expect(rian.getByRole("region", { name: "View as" })).toContainText("Mei Tanaka");
});

test("a view is saved, opened and deleted", async ({ signIn }) => {
  const adi = await signIn("adi");
  await open(adi, "/tasks");
  await searchList(adi, "shelving");
  await link(adi, "Views").click();
  await field(popup(adi), "Name").fill("Shelves");
  await swap(button(popup(adi), "Save view"));
  await expect(notice(adi)).toContainText("View saved");

  await open(adi, "/tasks");
  await link(adi, "Views").click();
  await swap(popup(adi).getByRole("link", { name: "Shelves" }));
  await expect(rows(adi)).toHaveText([new RegExp(SHELVING)]);
  await link(adi, "Views").click();
  await button(popup(adi).getByRole("listitem").filter({ hasText: "Shelves" }), "Delete").click();
  await swap(button(adi, "Delete view"));
  await expect(notice(adi)).toHaveText("View deleted.");
});

test("a picker suggests from the server, and is chosen from by keyboard", async ({ signIn }) => {
  const owner = await signIn("owner");
  await open(owner, "/entries");
  await menu(owner, "Filter").click();
  await field(owner, "Person").fill("tanaka");
  await expect(owner.getByRole("listbox").getByRole("option")).toHaveText(["Mei Tanaka · Studio"]);
  await owner.keyboard.press("ArrowDown");
  await expectAccessible(owner);
  await owner.keyboard.press("Enter");
  await expect(field(owner, "Person")).toHaveValue("Mei Tanaka · Studio");
  await owner.keyboard.press("Enter");
  await expect(owner.getByRole("link", { name: /Remove the filter Person.*Mei Tanaka/ })).toBeVisible();
  await settled(owner);
  await expect(rows(owner).filter({ hasNotText: "Mei Tanaka" })).toHaveCount(0);
});

test("a folded group stays folded, and a phone's header is one row", async ({ signIn }) => {
  const rian = await signIn("rian");
  await menu(nav(rian), "Review").click();
  await follow(link(nav(rian), "Tasks"));
  await expect(link(nav(rian), "Glossary")).toBeHidden();
  await open(rian, "/scripts");
  await expect(link(nav(rian), "Glossary")).toBeVisible();

  await rian.setViewportSize({ width: 360, height: 740 });
  expect((await rian.getByRole("banner").boundingBox())?.height).toBeLessThan(56);
  await expect(rian.getByText("(super admin)")).toBeInViewport({ ratio: 1 });
  await expectToFit(rian);
});

test("a dashboard has what waits, figures and a chart above the fold", async ({ signIn }) => {
  for (const account of ["owner", "finance", "member"] as const) {
    const page = await signIn(account);
    await expect(page.getByRole("heading", { name: "Needs you now" })).toBeInViewport();
    await expect(page.locator(".chart"), account).toBeInViewport({ ratio: 1 });
  }
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("a list is filtered, changed in bulk and filled from a spreadsheet", async ({ signIn }) => {
    const adi = await signIn("adi");
    await open(adi, "/tasks/import");
    const buffer = Buffer.from("Was,Assignee\nSand the deck,Mei Tanaka\nOil the deck,\n");
    await field(adi, "Spreadsheet").setInputFiles({ name: "tasks.csv", mimeType: "text/csv", buffer });
    await follow(button(adi, "Upload and preview"), 202);
    await field(adi, "Title").selectOption("Was");
    await follow(button(adi, "Update preview"), 202);
    await follow(button(adi, "Import 2 rows"));

    await field(adi, "Search").fill("deck");
    await menu(adi, "Filter").click();
    await field(adi, "Status").selectOption("To do");
    await follow(button(adi, "Apply"));
    for (const name of ["Sand the deck", "Oil the deck"]) await field(adi, `Select ${name}`).check();
    await follow(button(adi, "Set priority"));
    await follow(button(adi, "Urgent"));
    await expect(rows(adi)).toHaveText([/deck.*Urgent/, /deck.*Urgent/]);
  });
});

test("a task is edited in the panel, and the list keeps its search", async ({ signIn }) => {
  const adi = await signIn("adi");
  await open(adi, "/tasks?q=shelving");
  await adi.keyboard.press("j");
  await adi.keyboard.press("Enter");
  await swap(link(panel(adi), "Edit"));
  await field(panel(adi), "Title").fill("Paint the shelving");
  await swap(button(panel(adi), "Save task"));
  await expect(rows(adi)).toContainText(["Paint the shelving"]);
  await expect(title(adi).last()).toHaveText("Paint the shelving");
  await expect(adi).toHaveURL(/q=shelving$/);
});
