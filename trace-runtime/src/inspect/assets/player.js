// Steps through the traces of the element that holds this script, and finds witnesses.
(root => {
  const all = (selector, within = root) => [...within.querySelectorAll(selector)];
  const [bar, report, menu, canvas] =
    [".ft-bar", ".ft-report", "select", ".ft-canvas"].map(it => root.querySelector(it));
  const places = root.dataset.places.split(" ");
  const traces = all(".ft-trace");
  const lines = traces.map(trace => all("tr[data-changes]", trace));
  const edgeRows = all("tr[data-edges]");
  const links = edge => all(`g[data-edges~="${edge}"]`);
  const nodes = state => all(`g[data-state="${state}"]`);
  const isGap = line => line.querySelector(".ft-gap") !== null;
  // The line that is shown, or -1 while no trace plays.
  let at = -1;

  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  const light = elements => {
    all(".ft-lit").forEach(it => it.classList.remove("ft-lit"));
    elements.forEach(it => it.classList.add("ft-lit"));
  };

  // Scrolls the pane alone, where scrollIntoView would move the page too.
  const reveal = (element, pane) => {
    if (!element) return;
    const [inner, outer] = [element, pane].map(it => it.getBoundingClientRect());
    const offset = (from, to) => {
      const isInside = inner[from] >= outer[from] + 40 && inner[to] <= outer[to] - 40;
      return isInside ? 0 : (inner[from] + inner[to] - outer[from] - outer[to]) / 2;
    };
    pane.scrollBy(element.tagName === "TR" ? 0 : offset("left", "right"), offset("top", "bottom"));
  };

  const describe = edge => {
    const [name, guard] = edgeRows[edge].cells;
    const when = `if ${guard.textContent}`.replace(/^if always( |$)/, "");
    return [make("b", {}, name.textContent), when && ` ${when}`];
  };

  const values = passed => {
    const known = [];
    let changed = [];
    for (const line of passed) {
      changed = line.dataset.changes.split("\n").filter(Boolean).map(change => {
        const [, place, value] = change.match(/^(\d+)(?:=(.*))?$/s);
        known[place] = value;
        return Number(place);
      });
    }
    return known.flatMap((value, place) => {
      if (value === undefined) return [];
      const className = changed.includes(place) ? "ft-value ft-lit" : "ft-value";
      return make("span", { className, title: value, tabIndex: -1 }, `${places[place]} = ${value}`);
    });
  };

  const enable = () => {
    const isLast = at === lines[menu.selectedIndex].length - 1;
    const isOff = { Home: at === 0, ArrowLeft: at <= 0, ArrowRight: isLast, End: isLast };
    all("[data-key]").forEach(it => it.setAttribute("aria-disabled", isOff[it.dataset.key] ?? false));
  };

  const show = (trace, wanted) => {
    const wasPlaying = at >= 0;
    at = Math.max(0, Math.min(wanted, lines[trace].length - 1));
    const line = lines[trace][at];
    const { state, edge } = line.dataset;
    menu.selectedIndex = trace;
    traces[trace].open = true;
    root.classList.add("ft-playing");
    light([traces[trace], line, ...nodes(state), ...links(edge)]);
    const [number, head] = [...line.cells].map(it => it.textContent);
    const step = edge === undefined ? [make("b", {}, head)] : describe(edge);
    const note = "stated" in traces[trace].dataset ? " (values as the trace states them)" : "";
    report.replaceChildren(
      make("div", {}, number && `Row ${number}: `, ...step, note),
      ...values(lines[trace].slice(0, at + 1)),
    );
    enable();
    if (!wasPlaying) bar.parentElement.scrollIntoView({ block: "start" });
    reveal(nodes(state)[0], canvas);
    reveal(line, line.closest(".ft-rows"));
  };

  const rest = () => {
    at = -1;
    root.classList.remove("ft-playing");
    light([]);
    report.replaceChildren("Step through a trace, or choose an edge or an operation to see its witnesses.");
    enable();
  };

  // A button for each line that `fits`, by trace.
  const witnesses = fits => lines.flatMap((rows, trace) => {
    const buttons = rows.flatMap((line, row) => {
      if (!fits(line, rows[row - 1])) return [];
      line.classList.add("ft-lit");
      const onclick = () => {
        show(trace, row);
        root.focus({ preventScroll: true });
      };
      return make("button", { type: "button", onclick }, line.cells[0].textContent || line.cells[1].textContent);
    });
    return buttons.length ? make("span", {}, ` Trace ${trace + 1}: `, ...buttons) : [];
  });

  const chooseEdges = edges => {
    light(edges.flatMap(edge => [edgeRows[edge], ...links(edge)]));
    report.replaceChildren(...edges.flatMap(edge => {
      const found = witnesses((line, before) => line.dataset.edge === edge && !isGap(before));
      const none = edgeRows[edge].cells[2].textContent;
      return [make("div", {}, ...describe(edge)), make("div", {}, ...(found.length ? found : [none]))];
    }));
  };

  const chooseStates = (states, name) => {
    light(states.flatMap(state => [...nodes(state), ...all(`tr[data-states~="${state}"]`)]));
    const found = witnesses(line => states.includes(line.dataset.state));
    report.replaceChildren(make("b", {}, name), make("div", {}, ...(found.length ? found : ["No row has it."])));
  };

  const press = key => {
    const target = { Home: 0, ArrowLeft: at - 1, ArrowRight: at + 1, End: Infinity }[key];
    if (target !== undefined) show(menu.selectedIndex, target);
    else if (key === "Escape") rest();
    return target !== undefined || key === "Escape";
  };

  root.addEventListener("click", event => {
    const target = event.target.closest("[data-key], [data-changes], [data-edges], [data-states], [data-state]");
    if (!target || !getSelection().isCollapsed && target.tagName === "TR") return;
    const { key, changes, edges, states, state } = target.dataset;
    if (key) return press(key);
    if (changes !== undefined) {
      const trace = traces.indexOf(target.closest(".ft-trace"));
      return show(trace, lines[trace].indexOf(target));
    }
    if (edges) chooseEdges(edges.split(" "));
    else chooseStates((states ?? state).split(" "), (target.cells?.[0] ?? target).textContent);
    if (target.tagName === "TR") bar.scrollIntoView({ block: "nearest" });
    // The next Tab leads to the witnesses.
    Object.assign(report, { tabIndex: -1 }).focus({ preventScroll: true });
  });

  // Only while the focus is in here, so that the page keeps its own keys.
  root.addEventListener("keydown", event => {
    const isOthers = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (isOthers || event.target === menu && !event.key.startsWith("Arrow") || !press(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
  });

  menu.append(...traces.map(trace => make("option", {}, trace.firstElementChild.textContent)));
  menu.addEventListener("change", () => show(menu.selectedIndex, 0));
  for (const cell of all("tr[data-edges] > th, tr[data-states] > th")) {
    cell.append(make("button", { type: "button" }, ...cell.childNodes));
  }
  root.classList.add("ft-live");
  bar.hidden = false;
  if (canvas) reveal(nodes(0)[0], canvas);
  rest();
})(document.currentScript.parentElement);
