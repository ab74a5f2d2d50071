import { PASSWORD } from "../support/accounts";
import { expect, test } from "../support/fixtures";
import { button, confirm, field, fill, follow, link, main, nav, open, roleLabel, row, title } from "../support/page";

const LIST = "/settings/users/invitations";

test("an invited person joins, and a new role shows on their next click", async ({ signIn, page, server }) => {
  const owner = await signIn("owner");
  await open(owner, LIST);
  await fill(owner, { "E-mail addresses": "Nia Okoye <nia@example.com>" });
  await field(owner, "member").check();
  await follow(button(owner, "Invite"));
  await expect(owner).toHaveURL(LIST);
  const invitation = await main(owner).locator("code").innerText();
  await owner.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(owner, "Copy").click();
  await expect.poll(() => owner.evaluate(() => navigator.clipboard.readText())).toBe(invitation);

  await open(page, invitation);
  await expect(title(page)).toHaveText("Join Meridian Works");
  await expect(field(page, "Name")).toHaveValue("Nia Okoye");
  await fill(page, { Password: PASSWORD });
  await follow(button(page, "Accept invitation"));
  await expect(roleLabel(page)).toContainText("(member)");
  await expect(link(nav(page), "Team")).toHaveCount(0);

  await server.sql(
    `update membership_roles m set role_id = r.id from roles r, users u
     where r.org_id = m.org_id and r.built_in = 'manager' and u.id = m.user_id and u.email = 'nia@example.com'`,
  );
  await follow(link(nav(page), "Entries"));
  await expect(roleLabel(page)).toContainText("(manager)");
  await expect(link(nav(page), "Team")).toBeVisible();
});

test.describe("with scripts off", () => {
  test.use({ javaScriptEnabled: false });

  test("an invitation is resent and withdrawn", async ({ signIn }) => {
    const owner = await signIn("owner");
    await open(owner, LIST);
    await follow(button(row(owner, "Jonas Weber"), "Resend"));
    await expect(title(owner)).toHaveText("Pass this link on");
    await follow(link(owner, "Done"));
    await expect(row(owner, "Jonas Weber")).toContainText("Link given");
    await confirm(button(row(owner, "Jonas Weber"), "Withdraw"), "Withdraw invitation");
    await expect(row(owner, "Jonas Weber")).toHaveCount(0);
  });
});
