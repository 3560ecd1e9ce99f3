// All the panes of one recording: which of them a stage shows, and what a step puts in them.

import { byId } from "./dom.js";
import { showFrames } from "./frames.js";
import { Panes } from "./panes.js";
import { PriorityTable } from "./priorities.js";
import { showState } from "./stacks.js";
import { TextbookTable } from "./textbook.js";
import { Forest } from "./tree.js";

/** @import { Recording, Stage } from "./model.js" */

/** A source of so few lines stands above the other panes, and a Polish string of so few symbols gets one line. */
const [SHORT_SOURCE, SHORT_STRING] = [5, 16];

export class Board {
  /**
   * @param {Recording} data
   * @param {ConstructorParameters<typeof Panes>[1]} goTo
   */
  constructor(data, goTo) {
    this.data = data;
    this.panes = new Panes(data, goTo);
    this.forest = new Forest(data.polish);
    this.priorities = new PriorityTable(data.priorities);
    this.textbook = new TextbookTable(data.polish);
    byId("assumed").textContent = data.assumed && `Assumed: ${data.assumed}`;
    byId("viewer").classList.toggle("long-source", data.source.length > SHORT_SOURCE);
    byId("viewer").classList.toggle("long-string", data.polish.length > SHORT_STRING);
    byId("viewer").dataset.stage = "none";
  }

  /**
   * Shows the panes that have something to say at some step of the stage, so that none comes or goes within it.
   * @param {Stage} stage
   */
  arrange({ name, longest, output, hasVariables, visits }) {
    const says = {
      "priorities-box": this.data.priorities.length > 0,
      "types-box": longest.types > 0,
      "tree-box": this.data.polish.length > 0,
      "polish-box": this.data.polish.length > 0,
      "orders-box": this.data.orders.length > 0,
      "cells-box": longest.cells > 0,
      "frames-box": hasVariables,
      "output-box": output !== "",
      over: visits.length > 1,
      out: visits.length > 1,
    };
    Object.entries(says).forEach(([id, has]) => (byId(id).hidden = !has));
    byId("viewer").dataset.stage = name;
    byId("viewer").style.setProperty("--reasons", String(Math.min(4, Math.max(2, longest.reasons / 2))));
    byId("viewer").style.setProperty("--members", String(Math.min(7, Math.max(longest.stack, longest.types, 3))));
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  draw(stage, index) {
    const step = stage.step(index);
    this.arrange(stage);
    showState(stage, index);
    this.panes.show(stage.name, step);
    if (stage.isRun) showFrames(stage, index);
    if (stage.name !== "pass6") return;
    this.forest.show(step);
    this.priorities.show(step);
    this.textbook.show(stage, index);
  }
}
