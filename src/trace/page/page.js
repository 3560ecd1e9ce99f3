// The recorded page: the viewer, with the steps that `gier trace` has put in the file.

import { byId, throttled } from "./dom.js";
import { Viewer } from "./viewer.js";

const recording = /** @type {import("./model.js").Recording} */ (JSON.parse(byId("data").textContent ?? ""));
let shownStep = 1;
const keepInAddress = throttled(() => history.replaceState(null, "", `#step=${shownStep}`));
const viewer = new Viewer({
  moved(step) {
    shownStep = step;
    keepInAddress();
  },
});
const showAddressedStep = () => viewer.showNumber(Number(/step=(\d+)/.exec(location.hash)?.[1] ?? 1) - 1);

document.title = `${recording.name} - gier trace`;
byId("name").textContent = recording.name;
viewer.load(recording);
showAddressedStep();
addEventListener("hashchange", showAddressedStep);
