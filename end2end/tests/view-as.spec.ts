import { expect, test } from "../support/fixtures";
import { button, field, follow, link, main, open, row, switcher, title, viewBanner } from "../support/page";
import { addComment, exitView, importFile, viewAs } from "../support/steps";

test("a view shows just what the person's own sign-in shows", async ({ signIn }) => {
  const adi = await signIn("adi");
  const rian = await signIn("rian");
  expect(await main(rian).innerText()).not.toBe(await main(adi).innerText());

  await viewAs(rian, "adi");
  for (const path of ["/", "/entries", "/import", "/team"]) {
    await Promise.all([open(adi, path), open(rian, path)]);
    expect(await main(rian).innerHTML(), path).toBe(await main(adi).innerHTML());
  }
});

test("an upload and a comment made in a view are the person's, and the audit log names both", async ({
  signIn,
  server,
}) => {
  const rian = await signIn("rian");
  await viewAs(rian, "adi", { reason: "Helping with March" });
  await importFile(rian, "basic-clockify.csv");
  await follow(link(rian, "See the entries"));
  await follow(link(rian, "Call"));
  await addComment(rian, "Who was called?");
  await exitView(rian);

  const adi = await signIn("adi");
  await open(adi, "/import");
  await expect(row(adi, "basic-clockify.csv")).toContainText("Adi Santoso");
  await follow(link(adi, "basic-clockify.csv"));
  await follow(link(adi, "Call"));
  await expect(adi.getByRole("article")).toContainText(/Adi Santoso.*Who was called\?/);
  await open(adi, "/profile");
  await expect(row(adi, "Rian Wibowo")).toContainText("Helping with March");

  const [rianId, adiId] = await Promise.all([server.userId("rian"), server.userId("adi")]);
  const logged = await server.sqlAs(
    "owner",
    `select subject, real_user_id, user_id from audit_log
     where view_id is not null and subject in ('imports', 'entry_comments') order by id`,
  );
  expect(logged).toEqual([
    ["imports", rianId, adiId],
    ["entry_comments", rianId, adiId],
  ]);
});

test("a look-only view changes nothing, and can be left", async ({ signIn }) => {
  const rian = await signIn("rian");
  await viewAs(rian, "adi", { lookOnly: true });
  await expect(viewBanner(rian)).toContainText("look only");

  await open(rian, "/import");
  await expect(button(rian, "Upload and preview")).toBeDisabled();
  await open(rian, "/team");
  await expect(button(rian, "New team")).toBeDisabled();
  const answer = await rian.request.post("/api/teams/create", { form: { name: "Night shift" } });
  expect(answer.status()).toBe(403);
  expect(await answer.text()).toContain("look only");

  await exitView(rian);
  await open(rian, "/team");
  await expect(button(rian, "New team")).toBeEnabled();
  await expect(main(rian)).not.toContainText("Night shift");
});

test("the switcher searches while typing, and keeps the reason", async ({ signIn }) => {
  const rian = await signIn("rian");
  const people = rian.getByRole("button", { name: "@example.com" });
  await switcher(rian).click();
  await field(rian, "Reason").fill("Checking her roster");

  await field(rian, "Search people").pressSequentially("manager");
  await expect(people).toHaveText([/Adi Santoso.*manager/, /Marta Kowalska.*manager/]);
  await field(rian, "Search people").fill("outsider");
  await expect(rian.getByText("Nobody matches.")).toBeVisible();
  await field(rian, "Search people").fill("kowal");
  await expect(people).toHaveText([/Marta Kowalska/]);
  await expect(field(rian, "Search people")).toBeFocused();
  await expect(field(rian, "Reason")).toHaveValue("Checking her roster");

  await follow(people);
  await expect(viewBanner(rian)).toContainText("Marta Kowalska");
});

test("Escape and a click elsewhere close the switcher", async ({ signIn }) => {
  const rian = await signIn("rian");
  await switcher(rian).click();
  await field(rian, "Search people").press("Escape");
  await expect(field(rian, "Search people")).toBeHidden();
  await expect(switcher(rian)).toBeFocused();

  await switcher(rian).click();
  await expect(field(rian, "Search people")).toBeVisible();
  await title(rian).click();
  await expect(field(rian, "Search people")).toBeHidden();
});
