// Gives the picture in `root` zoom, pan and hints, and returns a function that shows another.
// Names reach the page only as `textContent`, or inside SVG that Python has escaped.
function viewer(root) {
  const sheet = root.querySelector(".sheet");
  const isPage = document.body.classList.contains("covering-page");
  const hints = new WeakMap();
  let svg, width, height;
  let chosenScale = null; // null while the picture follows the size of its frame
  let [litPart, lit] = [undefined, []];

  function add(parent, tag, properties) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function fittingScale() {
    const across = (root.clientWidth - (isPage ? 26 : 2)) / width;
    const down = (isPage ? innerHeight - 26 : 0.8 * innerHeight - 2) / height;
    // A notebook scrolls anyway, so a picture that is only somewhat tall keeps its size there.
    return Math.min(1, across, isPage || down < 0.45 ? down : 1);
  }

  function resize() {
    if (!root.clientWidth) return;
    const fitting = fittingScale();
    root.classList.toggle("large", isPage || fitting < 0.75);
    svg.style.cssText = `max-width:none;height:auto;width:${width * (chosenScale ?? fitting)}px`;
  }

  // The point of the picture at (x, y) in the window stays where it is.
  function zoom(factor, x, y) {
    const frame = sheet.getBoundingClientRect();
    x ??= frame.left + frame.width / 2;
    y ??= frame.top + frame.height / 2;
    const before = svg.getBoundingClientRect();
    chosenScale = Math.min(4, Math.max(fittingScale(), (factor * before.width) / width));
    resize();
    const after = svg.getBoundingClientRect();
    const growth = after.width / before.width;
    sheet.scrollBy(
      after.left + (x - before.left) * growth - x,
      after.top + (y - before.top) * growth - y,
    );
  }

  // A node "a" lights up with the edges "a-b" that leave it, and an edge with its two ends.
  function light(part) {
    if (part === litPart) return;
    litPart = part;
    for (const group of lit) group.classList.remove("lit");
    const belongs = ({ dataset }) =>
      [part, ...part.split("-")].includes(dataset.part) || dataset.part.startsWith(`${part}-`);
    lit = part ? [...svg.querySelectorAll("[data-part]")].filter(belongs) : [];
    for (const group of lit) group.classList.add("lit");
    svg.classList.toggle("pointing", lit.length > 0);
  }

  function point(event) {
    const group = event.buttons ? null : event.target.closest("g");
    light(group?.dataset.part);
    hint.textContent = hints.get(group) ?? "";
    hint.hidden = !hint.textContent;
    const frame = root.getBoundingClientRect();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
    const fitsBelow = y + 18 + hint.offsetHeight < frame.height;
    hint.style.left = `${Math.max(0, Math.min(x + 12, frame.width - hint.offsetWidth))}px`;
    hint.style.top = `${fitsBelow ? y + 18 : Math.max(0, y - 8 - hint.offsetHeight)}px`;
  }

  function show(markup) {
    if (svg) light(undefined);
    if (markup) sheet.innerHTML = markup;
    svg = sheet.querySelector("svg");
    ({ width, height } = svg.viewBox.baseVal);
    // The browser's own hints come late, and would stand beside ours.
    for (const title of svg.querySelectorAll("title")) {
      hints.set(title.parentNode, title.textContent);
      title.parentNode.setAttribute("aria-label", title.textContent);
      title.remove();
    }
    hint.hidden = true;
    resize();
  }

  const hint = add(root, "div", { className: "hint" });
  const buttons = add(root, "div", { className: "zoom" });
  const actions = {
    "Zoom in": ["+", () => zoom(1.5)],
    "Zoom out": ["−", () => zoom(1 / 1.5)],
    "Show all": ["Fit", () => ((chosenScale = null), resize())],
  };
  for (const [title, [textContent, onclick]] of Object.entries(actions)) {
    add(buttons, "button", { title, textContent, onclick });
  }

  sheet.onpointermove = (event) => {
    if (event.buttons === 1 && event.pointerType === "mouse") {
      sheet.scrollBy(-event.movementX, -event.movementY);
    }
    point(event);
  };
  sheet.onpointerleave = () => {
    hint.hidden = true;
    light(undefined);
  };
  // In a notebook the bare wheel must go on scrolling the page.
  sheet.onwheel = (event) => {
    if (!root.classList.contains("large") || !(isPage || event.ctrlKey)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    zoom(Math.exp(-pixels / 400), event.clientX, event.clientY);
  };
  root.classList.add("live");
  show();
  // Resizing within the observer's own turn would be reported as an error.
  new ResizeObserver(() => requestAnimationFrame(resize)).observe(root);
  return show;
}
