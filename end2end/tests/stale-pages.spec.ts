import { expect, test } from "../support/fixtures";
import {
  button,
  field,
  fill,
  follow,
  link,
  main,
  nav,
  notice,
  open,
  openTab,
  refocus,
  roleLabel,
  switcher,
  title,
  viewBanner,
} from "../support/page";
import { addComment, exitView, openNewEntry, viewAs } from "../support/steps";

test("a form drawn for someone else is refused with 409, and keeps its text", async ({ signIn, server, problems }) => {
  problems.expectStatus(409);
  const stale = await signIn("rian");
  await openNewEntry(stale, "Measuring");
  await viewAs(await openTab(stale, "/"), "adi");

  await addComment(stale, "Written as Rian", 409);
  await expect(main(stale).getByRole("alert")).toContainText("You are now working as Adi Santoso");
  await expect(field(stale, "Comment")).toHaveValue("Written as Rian");
  expect(await server.sql("select id from entry_comments where body = 'Written as Rian'")).toEqual([]);
});

test("the text is kept even when the new person may not see the page", async ({ signIn, problems }) => {
  problems.expectStatus(409);
  const stale = await signIn("rian");
  await openNewEntry(stale, "Measuring");
  await viewAs(await openTab(stale, "/"), "manager");

  await addComment(stale, "Written as Rian", 409);
  await expect(main(stale).getByRole("alert")).toContainText("Written as Rian");
  await expect(main(stale)).not.toContainText("Measuring");
});

test("an entry changed in another tab is not overwritten", async ({ signIn, problems }) => {
  problems.expectStatus(409);
  const stale = await signIn("adi");
  await openNewEntry(stale, "Measuring");
  const other = await openTab(stale, stale.url());
  await fill(other, { Description: "Saved first" });
  await follow(button(other, "Save entry"));

  await fill(stale, { Description: "Saved second" });
  await follow(button(stale, "Save entry"), 409);
  await expect(stale.getByRole("alert")).toContainText("nothing was saved");
  await expect(field(stale, "Description")).toHaveValue("Saved second");
  await open(other, other.url());
  await expect(field(other, "Description")).toHaveValue("Saved first");
});

test("the label, banner and switcher follow a refocus", async ({ signIn }) => {
  const page = await signIn("rian");
  const other = await openTab(page, "/");

  await viewAs(other, "adi");
  await refocus(page);
  await expect(roleLabel(page)).toContainText("Adi Santoso (manager)");
  await expect(viewBanner(page)).toContainText("Viewing as Adi Santoso");
  await expect(switcher(page)).toBeHidden();
  await expect(link(page, "Reload it")).toBeVisible();

  await exitView(other);
  await refocus(page);
  await expect(roleLabel(page)).toContainText("Rian Wibowo (super admin)");
  await expect(viewBanner(page)).toHaveCount(0);
  await expect(switcher(page)).toBeVisible();
  await expect(link(page, "Reload it")).toHaveCount(0);
});

test("a page drawn in a view gets the switcher back once the view ends elsewhere", async ({ signIn }) => {
  const page = await signIn("rian");
  await viewAs(page, "adi");
  await exitView(await openTab(page, "/"));

  await refocus(page);
  await expect(viewBanner(page)).toHaveCount(0);
  await follow(switcher(page));
  await expect(title(page)).toHaveText("View as");
});

test("Back after Exit view shows nothing of the view", async ({ signIn }) => {
  const rian = await signIn("rian");
  await viewAs(rian, "adi");
  await follow(link(nav(rian), "Team"));
  await expect(main(rian)).not.toContainText("Marta Kowalska");
  await exitView(rian);

  await rian.goBack();
  await expect(rian).toHaveURL("/team");
  await expect(roleLabel(rian)).toContainText("(super admin)");
  await expect(viewBanner(rian)).toHaveCount(0);
  await expect(main(rian)).toContainText("Marta Kowalska");
});

test("Back after sign-out shows only the sign-in page", async ({ signIn }) => {
  const adi = await signIn("adi");
  await follow(link(nav(adi), "Entries"));
  await follow(button(adi, "Sign out"));
  await expect(notice(adi)).toHaveText("You are signed out.");

  await adi.goBack();
  await expect(adi).toHaveURL(/\/sign-in\?next=.*entries/);
  await expect(title(adi)).toHaveText("Sign in");
});
