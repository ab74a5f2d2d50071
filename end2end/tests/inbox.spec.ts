import { expect, test } from "../support/fixtures";
import { button, field, follow, link, main, nav, open, title } from "../support/page";
import { viewAs } from "../support/steps";

test("a comment is counted in the nav until its reader opens it, which a view does not", async ({ signIn, server }) => {
  await server.sql("delete from notices");
  const task = "Draw the archive shelving";
  const adi = await signIn("adi");
  await open(adi, "/tasks");
  await follow(link(adi, task));
  await field(adi, "Comment").fill("Oak or steel?");
  await follow(button(adi, "Add comment"));

  const rian = await signIn("rian");
  await viewAs(rian, "member");
  // The other says that this view has started.
  await follow(link(nav(rian), "Inbox 2 unread"));
  await follow(button(rian, task));
  await expect(title(rian)).toHaveText(task);

  const mei = await signIn("member");
  await follow(link(nav(mei), "Inbox 2 unread"));
  await expect(main(mei)).toContainText("Adi Santoso commented on a task");
  await follow(button(mei, task));
  await expect(main(mei)).toContainText("Oak or steel?");
  await expect(link(nav(mei), "Inbox 1 unread")).toBeVisible();
});
