import { expect, test } from "../support/fixtures";
import { button, confirm, field, fill, follow, link, main, nav, open, openDialog, row } from "../support/page";

test("a manager adds a customer with a contact, names them in a project, and archives them", async ({
  signIn,
  problems,
}) => {
  problems.expectStatus(422);
  const adi = await signIn("adi");
  await follow(link(nav(adi), "Customers"));
  await follow(link(adi, "New customer"));
  await fill(adi, { Name: "Zinc & Co", Address: "1 Foundry Lane", "Payment terms": "14" });
  await follow(button(adi, "Create customer"));

  const contact = await openDialog(button(adi, "Add contact"));
  await fill(contact, { Name: "Zoë Adler", "Phone number": "soon" });
  await follow(button(contact, "Save contact"), 422);
  await fill(contact, { "Phone number": "+44 20 7946 0999" });
  await follow(button(contact, "Save contact"));
  await expect(link(adi, "+44 20 7946 0999")).toHaveAttribute("href", "tel:+442079460999");

  await open(adi, "/projects/new");
  await fill(adi, { Name: "Foundry roof" });
  await field(adi, "Customer").selectOption({ label: "Zinc & Co" });
  await follow(button(adi, "Create project"));
  await follow(link(adi, "Zinc & Co"));
  await expect(link(adi, "Foundry roof")).toBeVisible();

  await confirm(button(adi, "Remove"), "Remove contact");
  await expect(main(adi)).toContainText("No contacts yet");
  await follow(button(adi, "Archive"));
  await expect(link(adi, "New proforma")).toHaveCount(0);
  await open(adi, "/customers?view=archived");
  await expect(row(adi, "Zinc & Co")).toContainText("14 days");
});

test("an admin gives a manager the dashboard of operations", async ({ signIn }) => {
  const admin = await signIn("admin");
  await follow(link(admin, "All users"));
  await follow(link(main(admin), "Adi Santoso"));
  await field(admin, "Layout").selectOption("Operations");
  await follow(button(admin, "Save dashboard"));

  const adi = await signIn("adi");
  await open(adi, "/dashboard");
  await expect(adi).toHaveURL("/");
  await expect(main(adi)).toContainText("Costs to fill in");
  await expect(main(adi)).not.toContainText("Approvals waiting");
});
