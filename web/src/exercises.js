// The controls that choose an exercise: New exercise, the level and the seed.

import { byId, inputById } from "../../src/trace/page/dom.js";

/** A seed is a number below this one. */
const SEEDS = 2 ** 32;

/** @param {string | undefined} text */
export const isSeed = (text) => /^\d{1,10}$/.test(text ?? "") && Number(text) < SEEDS;

/**
 * @param {() => string | undefined} openSeed gives the seed of the exercise that is open
 * @param {(seed: number) => void} open
 */
export function listenToExercises(openSeed, open) {
  const field = inputById("seed");
  const typed = () => field.value.trim();
  const isNewlyTyped = () => typed() !== (openSeed() ?? "");
  /**
   * Opens the seed that the reader has typed. If that one is open already, `advance` is added to it.
   * @param {number} advance
   */
  const openTyped = (advance) => {
    if (typed() === "") return open(Math.floor(Math.random() * 9000) + 1000);
    if (isSeed(typed())) return open((Number(typed()) + (isNewlyTyped() ? 0 : advance)) % SEEDS);
    field.setCustomValidity(`A seed is a whole number from 0 to ${SEEDS - 1}.`);
    field.reportValidity();
  };
  field.addEventListener("input", () => field.setCustomValidity(""));
  field.addEventListener("change", () => isNewlyTyped() && openTyped(0));
  byId("level").addEventListener("change", () => openTyped(0));
  // The field keeps the focus. Otherwise its `change` would open the typed seed, and the click the next one.
  byId("new").addEventListener("mousedown", (event) => event.preventDefault());
  byId("new").addEventListener("click", () => openTyped(1));
}
