// Uses the players as a reader would, and notes in the title what they show.
const notes = [];
const [collatz, pairs, hostile] = document.querySelectorAll(".ft");
const all = (root, selector) => [...root.querySelectorAll(selector)];
const texts = (root, selector) => all(root, selector).map(it => it.textContent).join(", ");
const shown = root => `${texts(root, ".ft-report > div")} / ${texts(root, ".ft-value")}`;
const found = root => texts(root, ".ft-report > :last-child").trim();
const click = element => element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
const press = (element, ...keys) => keys.forEach(key =>
  element.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true })));
const titled = (root, edge) => all(root, ".ft-link").filter(it => it.firstChild.textContent.includes(edge));

try {
  const reached = [];
  document.addEventListener("keydown", event => reached.push(event.target === document.body ? "outside" : event.key));
  notes.push(`at rest: ${all(document, ".ft-lit").length} lit`);

  const step = collatz.querySelector("[data-key=ArrowRight]");
  [step, step].forEach(click);
  notes.push(`button: ${shown(collatz)}`);
  const links = all(collatz, ".ft-link.ft-lit").length;
  notes.push(`lit: ${texts(collatz, ".ft-node.ft-lit")} / row ${texts(collatz, "tr.ft-lit .ft-number")} / ${links} links`);
  press(step, "ArrowRight", "ArrowRight", "ArrowLeft");
  notes.push(`keys: ${shown(collatz)}`);
  press(step, "ArrowRight", "ArrowRight");
  notes.push(`gap: ${shown(collatz)}`);
  press(step, "ArrowRight");
  notes.push(`after it: ${shown(collatz)}`);
  press(step, "End", "ArrowRight", "s");
  press(document.body, "ArrowLeft");
  notes.push(`end: ${shown(collatz)}`, `keys of the page: ${reached.join(" ")}`);
  notes.push(`other programs: ${all(pairs, ".ft-lit").length} lit`);

  click(titled(collatz, "triple -> halve")[0]);
  notes.push(`edge: ${found(collatz)}`);
  click(collatz.querySelector(".ft-report button"));
  notes.push(`witness: ${shown(collatz)}`);
  click(all(collatz, "[data-states] button")[1]);
  notes.push(`operation: ${found(collatz)}`);
  click(collatz.querySelector(".ft-unwitnessed"));
  notes.push(`unwitnessed: ${found(collatz)}`);
  press(step, "Escape");
  notes.push(`escape: ${all(collatz, ".ft-lit").length} lit`);

  click(all(pairs, "tr[data-changes]")[3]);
  notes.push(`output: ${shown(pairs)}`);
  press(pairs, "ArrowRight");
  notes.push(`pause: ${shown(pairs)}`);
  press(hostile, "End");
  notes.push(`markup: ${texts(hostile, ".ft-value")} / ${document.images.length} images`);
} catch (error) {
  notes.push(error.message);
}
document.title = notes.join(" ¶ ");
