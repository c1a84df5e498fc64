// usage: node picture.js FILE
// Takes the manual's picture of the playground.
import { launch, Playground } from "./browser.js";

const browser = await launch();
const playground = await Playground.open(browser, {
  viewport: { width: 1200, height: 620 },
  deviceScaleFactor: 1.5,
});
await playground.choose("What might a sample add up to?");
await playground.page.screenshot({ path: process.argv[2] });
await playground.close();
await browser.close();
