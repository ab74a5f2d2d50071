import type { Locator, Page } from "@playwright/test";

import { expect, test } from "../support/fixtures";
import {
  button,
  confirm,
  download,
  field,
  fill,
  follow,
  link,
  main,
  notice,
  open,
  openDialog,
  swap,
  title,
} from "../support/page";

const lane = (page: Page, name: string): Locator => page.getByRole("region", { name, exact: true });
const card = (scope: Page | Locator, text: string): Locator => scope.getByRole("article").filter({ hasText: text });

test("a project is made, staffed, given a document, handed over and deleted", async ({ signIn }) => {
  const adi = await signIn("adi");
  await open(adi, "/projects");
  await follow(link(adi, "New project"));
  await fill(adi, { Name: "Boathouse", Description: "Timber, on piles." });
  await follow(button(adi, "Create project"));
  const project = adi.url();

  const dialog = await openDialog(button(adi, "Add member"));
  await field(dialog, "Person").selectOption({ label: "Reem Al-Sayed" });
  await follow(button(dialog, "Add"));
  await open(adi, `${project}/documents`);
  const upload = await openDialog(button(adi, "Upload").first());
  await field(upload, "File").setInputFiles({ name: "平面図.html", mimeType: "text/html", buffer: Buffer.from("<h1>Plan</h1>") });
  await follow(button(upload, "Upload document"));

  const reem = await signIn("regulator");
  await follow(link(reem, "Projects"));
  await follow(link(reem, "Boathouse"));
  await expect(link(reem, "Edit")).toHaveCount(0);
  await follow(link(reem, "平面図.html"));
  expect(await download(link(reem, "Download").first())).toEqual(["<h1>Plan</h1>"]);

  await open(adi, project);
  await field(await openDialog(button(adi, "Hand over")), "Owner").selectOption({ label: "Reem Al-Sayed" });
  await follow(button(adi, "Hand over project"));
  await expect(main(adi)).toContainText("handed it to Reem Al-Sayed");
  await expect(await openDialog(button(adi, "Delete"))).toContainText("1 document and its list of 2 members");
  await follow(button(adi, "Delete project"));
  await expect(link(adi, "Boathouse")).toHaveCount(0);
});

test("a task goes from a manager to an executive, and is deleted and restored", async ({ signIn }) => {
  const adi = await signIn("adi");
  await open(adi, "/tasks/new");
  await fill(adi, { Title: "Print the boards", Due: "2020-01-31" });
  await expect(field(adi, "Assignee").getByRole("option")).toHaveText(["Adi Santoso", "Ethan Clarke", "Mei Tanaka"]);
  await field(adi, "Assignee").selectOption({ label: "Ethan Clarke" });
  await follow(button(adi, "Create task"));

  const ethan = await signIn("executive");
  await follow(link(ethan, "Print the boards"));
  await expect(main(ethan).getByRole("button")).toHaveText(["Mark as done", "Start", "Add comment"]);
  await fill(ethan, { Comment: "At the printer." });
  await follow(button(ethan, "Add comment"));
  await follow(button(ethan, "Mark as done"));

  const admin = await signIn("admin");
  await open(admin, adi.url());
  await expect(main(admin)).toContainText("At the printer.");
  await confirm(button(admin, "Delete"), "Delete task");
  await swap(link(admin, "Deleted"));
  await follow(link(admin, "Print the boards"));
  await follow(button(admin, "Restore"));
  await expect(title(admin)).toHaveText("Print the boards");
  await expect(notice(admin)).toHaveText("Task restored.");
});

test("a card moves by drag and by keyboard, and keeps the focus", async ({ signIn }) => {
  const mei = await signIn("member");
  await open(mei, "/tasks/board");
  await card(mei, "archive shelving").dragTo(lane(mei, "Blocked"), { sourcePosition: { x: 4, y: 4 } });
  await expect(card(lane(mei, "Blocked"), "archive shelving")).toBeFocused();
  await expect(mei.locator("html[data-hydrated]")).toBeAttached();
  await mei.keyboard.press("Shift+ArrowRight");
  await expect(card(lane(mei, "Done"), "archive shelving")).toBeFocused();
});

test.describe("without scripts", () => {
  test.use({ javaScriptEnabled: false });

  test("a card moves by its menu", async ({ signIn }) => {
    const mei = await signIn("member");
    await open(mei, "/tasks/board");
    await card(mei, "archive shelving").getByText("Move ▾").click();
    await follow(button(card(mei, "archive shelving"), "In progress"));
    await expect(card(lane(mei, "In progress"), "archive shelving")).toBeVisible();
  });
});
