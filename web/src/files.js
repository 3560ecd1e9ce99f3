// Work that enters or leaves the playground: Open, a dropped file, Save and Copy link.

import { byId, element, inputById } from "../../src/trace/page/dom.js";
import { Compiler } from "./compiler.js";

/** @typedef {{text: string | null, trouble: string}} Decoded the answer of `decode` in lib.rs */

/** The size of the largest file that is opened, in bytes. The URL and the browser's storage must hold its text. */
const LARGEST_FILE = 500_000;

/**
 * Sets the note under the buttons. With no arguments, removes the note.
 * @param {(string | Node)[]} contents
 */
export const noteOnFiles = (...contents) => byId("on-files").replaceChildren(...contents);

/**
 * Decodes a file in a worker of its own, so that a file which is refused stops no run.
 * @param {File} file
 * @param {Compiler | undefined} compiler
 * @returns {Promise<Decoded>}
 */
async function decode(file, compiler) {
  if (!compiler) return { text: null, trouble: "the compiler does not run here" };
  if (file.size > LARGEST_FILE) return { text: null, trouble: "it is larger than 500 kB; use the gier command" };
  const decoder = new Compiler(compiler.module, compiler.script);
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    return await decoder.ask("decode", bytes);
  } catch {
    return { text: null, trouble: "it cannot be read" };
  } finally {
    decoder.worker.terminate();
  }
}

/**
 * Listens to the button Open, and to files that are dropped anywhere on the page.
 * @param {Compiler | undefined} compiler
 * @param {(text: string, name: string) => void} show puts the text of a file into the page
 */
export function listenToFiles(compiler, show) {
  /** @param {File[]} files */
  const take = async (files) => {
    const [file] = files;
    if (!file) return;
    if (files.length > 1) return noteOnFiles("Nothing is opened: drop one file at a time.");
    const { text, trouble } = await decode(file, compiler);
    if (text === null) return noteOnFiles(`${file.name} is not opened: ${trouble}.`);
    show(text, file.name);
    if (trouble) noteOnFiles(`${file.name}: ${trouble}.`);
  };
  const chooser = inputById("file");
  byId("open").addEventListener("click", () => chooser.click());
  chooser.addEventListener("change", () => {
    take([...(chooser.files ?? [])]);
    // Otherwise a second choice of the same file would be no change.
    chooser.value = "";
  });
  // The listener captures, because the editor would insert the file's text at the pointer, read as UTF-8.
  const onDrag = (/** @type {DragEvent} */ event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === "drop") take([...event.dataTransfer.files]);
  };
  addEventListener("dragover", onDrag, { capture: true });
  addEventListener("drop", onDrag, { capture: true });
}

/**
 * Downloads a text as a file in UTF-8.
 * @param {string} text
 * @param {string} name
 */
export function save(text, name) {
  const link = document.createElement("a");
  // With a type of text, some browsers add `.txt` to the name.
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // A browser may ask the reader before it fetches the file.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Puts a link on the clipboard. If the browser refuses, shows the link in a field and selects it.
 * @param {string} link
 */
export async function copyLink(link) {
  try {
    await navigator.clipboard.writeText(link);
    noteOnFiles("The link is copied.");
  } catch {
    const field = Object.assign(document.createElement("input"), { type: "text", readOnly: true, value: link });
    noteOnFiles(element("label", "", "Copy this link: ", field));
    field.focus();
    field.select();
  }
}
