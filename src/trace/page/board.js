// All the panes of one recording: which of them a stage shows, and what a step puts in them.

import { byId } from "./dom.js";
import { showFrames } from "./frames.js";
import { Panes } from "./panes.js";
import { PriorityTable } from "./priorities.js";
import { Room } from "./room.js";
import { showState } from "./stacks.js";
import { TextbookTable } from "./textbook.js";
import { Forest } from "./tree.js";

/** @import { Recording, Stage } from "./model.js" */
/** @import { GoTo } from "./panes.js" */

/** A source of at most this many lines stands above the other panes. */
const SHORT_SOURCE = 5;

export class Board {
  /**
   * @param {Recording} data
   * @param {GoTo} goTo
   */
  constructor(data, goTo) {
    this.data = data;
    this.panes = new Panes(data, goTo);
    this.forest = new Forest(data.polish);
    this.priorities = new PriorityTable(data.priorities);
    this.textbook = new TextbookTable(data.polish);
    this.room = new Room((stage, index) => this.paint(stage, index));
    byId("assumed").textContent = data.assumed && `Assumed: ${data.assumed}`;
    byId("viewer").classList.toggle("long-source", data.source.length > SHORT_SOURCE);
    byId("viewer").dataset.stage = "none";
  }

  /**
   * Shows each pane that has contents at any step of the stage, so that no pane appears or vanishes within the stage.
   * @param {Stage} stage
   */
  arrange({ name, longest, output, hasVariables, visits }) {
    const isShown = {
      "priorities-box": this.data.priorities.length > 0,
      "types-box": longest.types > 0,
      "tree-box": this.data.polish.length > 0,
      "polish-box": this.data.polish.length > 0,
      "code-column": this.data.orders.length > 0,
      "cells-box": longest.cells > 0,
      "frames-box": hasVariables,
      "output-box": output !== "",
      over: visits.length > 1,
      out: visits.length > 1,
    };
    for (const [id, is] of Object.entries(isShown)) byId(id).hidden = !is;
    byId("viewer").dataset.stage = name;
    const members = Math.max(3, longest.operators, longest.types, longest.stack, longest.operands);
    byId("viewer").style.setProperty("--members", String(Math.min(7, members)));
  }

  /**
   * @param {Stage} stage
   * @param {number} index
   */
  draw(stage, index) {
    this.arrange(stage);
    this.room.show(stage, index);
  }

  /**
   * Fills the panes with a step.
   * @param {Stage} stage
   * @param {number} index
   */
  paint(stage, index) {
    const step = stage.step(index);
    showState(stage, index);
    this.panes.show(stage.name, step);
    if (stage.isRun) showFrames(stage, index);
    if (stage.name !== "pass6") return;
    this.forest.show(step);
    this.priorities.show(step);
    this.textbook.show(stage, index);
  }
}
