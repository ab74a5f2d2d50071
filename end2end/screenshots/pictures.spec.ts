import { join } from "node:path";

import { test } from "../support/fixtures";
import { viewAs } from "../support/steps";

const IMAGES = join(import.meta.dirname, "../../docs/images");

test.use({ viewport: { width: 1200, height: 720 }, deviceScaleFactor: 1.5 });

test("a super admin views as a manager", async ({ signIn }) => {
  const rian = await signIn("rian");
  await viewAs(rian, "adi");
  await rian.mouse.move(0, 0);
  await rian.screenshot({ path: join(IMAGES, "view-as.png") });
});
