import { expect, test } from "../support/fixtures";
import {
  button,
  confirm,
  field,
  fill,
  follow,
  link,
  main,
  nav,
  notice,
  open,
  openDialog,
  row,
  switcher,
  title,
  viewBanner,
} from "../support/page";
import { chooseFile, confirmImport, exitView, importFile } from "../support/steps";

test.use({ javaScriptEnabled: false });

test("the whole job works with scripts off", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const rian = await signIn("rian");
  await expect(rian.locator("html")).not.toHaveAttribute("data-hydrated");
  await switcher(rian).click();
  await fill(rian, { "Search people": "santoso" });
  await field(rian, "Search people").press("Enter");
  await expect(title(rian)).toHaveText("View as");
  await follow(main(rian).getByRole("button", { name: "Adi Santoso" }));
  await expect(viewBanner(rian)).toContainText("Adi Santoso");

  await importFile(rian, "basic-clockify.csv");
  await follow(link(rian, "See the entries"));
  await row(rian, "Call").getByRole("checkbox").check();
  await follow(button(rian, "Delete selected"));
  await follow(button(rian, "Delete 1 entry"));

  await follow(link(nav(rian), "Team"));
  await fill(await openDialog(button(rian, "Add person")), { Name: "Noor Aziz", "E-mail": "noor" });
  await follow(button(rian, "Add"), 422);
  await fill(rian.getByRole("dialog"), { "E-mail": "noor@example.com" });
  await follow(button(rian, "Add"));
  await expect(link(rian, "Noor Aziz")).toBeVisible();

  await exitView(rian);
  await open(rian, "/transfer?from=2026-03-01&to=2026-03-31");
  await confirm(button(rian, "Mark as transferred"), "Transfer and lock");
  await expect(notice(rian)).toHaveText("5 entries (10.89 hours) marked as transferred.");
  await follow(button(rian, "Sign out"));
  await expect(title(rian)).toHaveText("Sign in");
});

test("an upload is refused, questioned and imported with scripts off", async ({ signIn, problems }) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await open(adi, "/import");
  await chooseFile(adi, "clockify-summary.csv");
  await follow(button(adi, "Upload and preview"), 422);
  await expect(adi.getByRole("alert")).toContainText("This is a summary report");

  await chooseFile(adi, "clockify-either-order.csv");
  await follow(button(adi, "Upload and preview"));
  await follow(adi.getByRole("button", { name: "2 March 2026" }));
  await confirmImport(adi);
  await expect(main(adi)).toContainText("4 entries (7.99 hours)");
});
