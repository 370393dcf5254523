// The browser's half of widget.py. It follows viewer.js in one module.
function render({ model, el }) {
  el.innerHTML = `<div class="covering-controls"></div>
    <div class="covering-view playing tex2jax_ignore mathjax_ignore">
    <div class="sheet">${model.get("picture")}</div></div>`;
  const [bar, root] = el.children;
  const show = viewer(root);

  // The elements stay from one step to the next, so that they keep the keyboard's focus.
  function showControls() {
    model.get("controls").forEach(({ caption, action, enabled, is_field }, at) => {
      const tag = is_field ? "input" : "button";
      const element = bar.children[at] ?? bar.appendChild(document.createElement(tag));
      element.disabled = !enabled;
      if (is_field) {
        element.placeholder = caption;
        element.size = caption.length;
        element.onkeydown = ({ key }) => key === "Enter" && model.send(`${action}:${element.value}`);
      } else {
        element.textContent = caption;
        element.onclick = () => model.send(action);
      }
    });
  }

  root.onclick = ({ target }) => {
    const action = target.closest('[data-part*=":"]')?.dataset.part;
    if (action) model.send(action);
  };
  model.on("change:picture", () => show(model.get("picture")));
  model.on("change:controls", showControls);
  showControls();
}

export default { render };
