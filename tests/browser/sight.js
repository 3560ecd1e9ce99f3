// Finds out whether what a step is about can be read. These functions run in the page.

/** Defines `outOfSight`, and lets a test run the editor's animation frames without waiting for the screen. */
export function installSight() {
  const waiting = new Map();
  const request = window.requestAnimationFrame.bind(window);
  const cancel = window.cancelAnimationFrame.bind(window);
  window.requestAnimationFrame = (action) => {
    const id = request((time) => waiting.delete(id) && action(time));
    waiting.set(id, action);
    return id;
  };
  window.cancelAnimationFrame = (id) => waiting.delete(id) && cancel(id);
  window.runFrames = () => [...waiting].forEach(([id, action]) => waiting.delete(id) && action(performance.now()));

  /** The symbol, the reason, the priorities compared, the current frame, and whatever has changed. */
  const ABOUT = ".now, #symbol, #why li, #comparison, .coming, .waits, .current, .changed, .gone, .part.made, #tree .newest.made";
  const CLIPPING = ".pane, ol, ul, pre, p, section, #priorities-pane, #textbook-pane, #tree, #frames, #viewer, #bench, #editor, .cm-scroller";

  const smallestType = (node) => {
    const withText = [node, ...node.querySelectorAll("*")].filter((it) => [...it.childNodes].some((child) => child.data?.trim()));
    return Math.min(...withText.map((it) => parseFloat(getComputedStyle(it).fontSize) * (it.getScreenCTM?.().a ?? 1)));
  };
  const isInside = (inner, outer) => inner.top > outer.top - 1.5 && inner.bottom < outer.bottom + 1.5 && inner.left > outer.left - 1.5 && inner.right < outer.right + 1.5;

  /** Returns a complaint for each thing in `root` that is clipped, lies outside `bounds`, or has type under 11 px. */
  window.outOfSight = (root, bounds, selector = ABOUT) => {
    const shown = [...root.querySelectorAll(selector)].filter((node) => node.getClientRects().length && (node.textContent || node.matches(".current")));
    const complaints = shown.flatMap((node) => {
      const box = node.getBoundingClientRect();
      const name = `"${node.textContent.slice(0, 20)}" in #${node.closest("[id]").id}`;
      for (let outer = node.parentElement.closest(CLIPPING); outer; outer = outer.parentElement.closest(CLIPPING)) {
        const clips = outer.matches("section") || getComputedStyle(outer).overflow !== "visible";
        if (clips && outer.getClientRects().length && !isInside(box, outer.getBoundingClientRect())) return `${name} is clipped by #${outer.id}`;
      }
      if (!isInside(box, bounds)) return `${name} is off the page`;
      // A frame's box is empty. Its contents are the rows that lie over it.
      const parts = node.matches(".current") ? [...node.parentElement.children] : [node];
      return Math.min(...parts.map(smallestType)) < 10.99 ? `${name} is too small` : [];
    });
    if (selector !== ABOUT) return complaints;
    const has = (wanted) => shown.some((node) => node.matches(wanted));
    if (!has("#why li")) complaints.push("no reason");
    if (root.querySelector("#source .now") && !has("#source .now, #editor .now")) complaints.push("no source symbol");
    if (root.querySelector("#frames").getClientRects().length && !has(".current")) complaints.push("no current frame");
    return complaints;
  };
}

/** Goes through all the steps of all stages. Returns how many there were, and the complaints. */
export function sweepScreen() {
  const slider = document.getElementById("slider");
  const found = { steps: 0, complaints: [] };
  for (const tab of document.querySelectorAll("#stages button")) {
    tab.click();
    for (let step = 1; step <= Number(slider.max); step++) {
      slider.value = step;
      slider.dispatchEvent(new Event("input"));
      window.runFrames();
      const complaints = window.outOfSight(document.body, new DOMRect(0, 0, innerWidth, innerHeight));
      found.complaints.push(...complaints.map((it) => `${tab.firstChild.textContent} ${step}: ${it}`));
      found.steps++;
    }
  }
  return found;
}

/** Prints each stage, and looks at every sheet. The page must be presenting, with the style for print. */
export function sweepPaper() {
  // A4 in landscape is 210 mm high, less two margins of 8 mm. Letter is 279 mm wide.
  const [width, height] = [263, 194].map((mm) => (mm * 96) / 25.4);
  const found = { steps: 0, complaints: [] };
  for (const tab of document.querySelectorAll("#stages button")) {
    tab.click();
    dispatchEvent(new Event("beforeprint"));
    for (const sheet of document.getElementById("sheets").children) {
      const { left, top } = sheet.getBoundingClientRect();
      const complaints = window.outOfSight(sheet, new DOMRect(left, top, width, height));
      if (sheet.offsetHeight > height) complaints.push("the sheet takes two pages");
      if (!sheet.querySelector("#source .line")) complaints.push("no source");
      found.complaints.push(...complaints.map((it) => `${tab.firstChild.textContent} ${sheet.querySelector("#number").value}: ${it}`));
      found.steps++;
    }
    dispatchEvent(new Event("afterprint"));
  }
  return found;
}
