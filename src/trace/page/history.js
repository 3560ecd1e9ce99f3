// Keeps the URL and the page alike, whichever of them changes.

/** WebKit allows 100 changes of the URL in 30 seconds. This pause, in milliseconds, gives 75 at most. */
const URL_PAUSE = 400;

export class UrlKeeper {
  /**
   * @param {() => string} hash gives the end of the URL for what the page now holds
   * @param {() => void} follow makes the page show what the URL now names
   */
  constructor(hash, follow) {
    this.hash = hash;
    /** The end of the URL as the page last wrote or read it. */
    this.known = location.hash;
    this.isResting = false;
    this.isOwed = false;
    addEventListener("hashchange", () => {
      this.known = location.hash;
      follow();
    });
  }

  /** Puts what the page holds in the URL, at once or after a pause. */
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
    // Back changes the URL some time before `hashchange` comes, and that entry is not yet the page's to write.
    if (location.hash !== this.known) return;
    try {
      history[how](null, "", hash);
    } catch {
      // A browser may refuse. The URL then lags behind, and the page goes on.
    }
    this.known = location.hash;
  }
}
