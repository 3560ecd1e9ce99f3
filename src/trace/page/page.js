// The recorded page: the viewer, with the steps that `gier trace` has put in the file.

import { lookUpAnswer } from "./answers.js";
import { byId } from "./dom.js";
import { UrlKeeper } from "./history.js";
import { Viewer, isOn, readPosition, writePosition } from "./viewer.js";

const recording = /** @type {import("./model.js").Recording} */ (JSON.parse(byId("data").textContent ?? ""));
let shownPosition = "";
const showLinkedStep = () => {
  const fields = new URLSearchParams(location.hash.slice(1));
  viewer.setMode("all", fields.get("show") === "all");
  viewer.goTo(readPosition(Object.fromEntries(fields)));
};
const urlKeeper = new UrlKeeper(() => `#${isOn("all") ? "show=all&" : ""}${shownPosition}`, showLinkedStep);
const viewer = new Viewer({
  judge: async (asked, answer) => lookUpAnswer(recording, asked, answer),
  moved(position) {
    shownPosition = writePosition(position);
    urlKeeper.keep();
  },
});

document.title = `${recording.name} - gier trace`;
byId("name").textContent = recording.name;
viewer.load(recording);
showLinkedStep();
