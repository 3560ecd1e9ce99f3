// Keeps the URL and the page in agreement, whichever of them changes.

/** WebKit allows 100 changes of the URL in 30 seconds. This pause, in milliseconds, gives 75 at most. */
const URL_PAUSE = 400;

export class UrlKeeper {
  /**
   * @param {() => string} hash returns the URL's fragment for what the page now shows
   * @param {() => void} follow makes the page show what the URL now names
   */
  constructor(hash, follow) {
    this.hash = hash;
    /** The fragment that the page last wrote or read. */
    this.known = location.hash;
    /** Whether the pause after a write is running, and whether the page has changed during that pause. */
    this.isResting = false;
    this.isOwed = false;
    addEventListener("hashchange", () => {
      this.known = location.hash;
      follow();
    });
  }

  /** Writes the state of the page to the URL, at once or at the end of the pause. */
  keep() {
    this.isOwed = this.isResting;
    if (this.isResting) return;
    this.write("replaceState", this.hash());
    this.isResting = true;
    setTimeout(() => {
      this.isResting = false;
      if (this.isOwed) this.keep();
    }, URL_PAUSE);
  }

  /**
   * Begins a new entry of the history, so that Back returns to what the page now holds.
   * @param {string} hash
   */
  push(hash) {
    this.write("replaceState", this.hash());
    this.write("pushState", hash);
  }

  /**
   * @param {"replaceState" | "pushState"} how
   * @param {string} hash
   */
  write(how, hash) {
    // The Back button changes the URL some time before `hashchange` fires. A write in between would overwrite
    // the entry that the reader has gone back to.
    if (location.hash !== this.known) return;
    try {
      history[how](null, "", hash);
    } catch {
      // A browser may refuse. The URL then lags behind, and the page goes on.
    }
    this.known = location.hash;
  }
}
