import { expect, test } from "../support/fixtures";
import { button, follow, link, open, row } from "../support/page";
import { addComment, openNewEntry } from "../support/steps";

test("a member comments, and the manager resolves and reopens it", async ({ signIn }) => {
  const adi = await signIn("adi");
  await openNewEntry(adi, "Measuring");
  const mei = await signIn("member");
  await open(mei, adi.url());
  await addComment(mei, "This was two hours.");

  await open(adi, adi.url());
  const comment = adi.getByRole("article");
  await expect(comment).toContainText(/Mei Tanaka.*This was two hours\./);
  await follow(button(comment, "Resolve"));
  await expect(comment).toContainText("Resolved by Adi Santoso");
  await follow(button(comment, "Reopen"));
  await expect(comment).not.toContainText("Resolved");
  await follow(link(adi, "← Entries"));
  await expect(row(adi, "Measuring")).toContainText("1 open comment");
});
