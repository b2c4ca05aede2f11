// Buttons that float over the picture. Drag one, or focus it and press the arrow keys.
// The widget manager holds changes back while the kernel is busy, so a fast drag builds no backlog.
function render({ model, el }) {
  el.classList.add("pa-handles");
  let dragging = null;

  const place = (button, [a, b]) => {
    const frame = model.get("frame");
    button.hidden = frame.length === 0;
    if (button.hidden) return;
    const [left, bottom, width, height, aLow, aHigh, bLow, bHigh] = frame;
    button.style.left = `${100 * (left + (width * (a - aLow)) / (aHigh - aLow))}%`;
    button.style.top = `${100 * (1 - bottom - (height * (b - bLow)) / (bHigh - bLow))}%`;
    button.title = `${button.dataset.name} at a = ${+a.toFixed(6)}, b = ${+b.toFixed(6)}. Drag it, or use the arrow keys.`;
    button.setAttribute("aria-label", button.title);
  };

  const move = (i, a, b) => {
    const [aLow, aHigh, bLow, bHigh] = model.get("frame").slice(4);
    const step = model.get("step");
    const snap = (v, low, high) => +Math.min(high, Math.max(low, Math.round(v / step) * step)).toFixed(6);
    const point = [snap(a, aLow, aHigh), snap(b, bLow, bHigh)];
    place(buttons[i], point);
    model.set("value", model.get("value").map((old, j) => (j === i ? point : old)));
    model.save_changes();
  };

  const follow = (i, event) => {
    if (dragging !== i) return;
    const box = el.getBoundingClientRect();
    const [left, bottom, width, height, aLow, aHigh, bLow, bHigh] = model.get("frame");
    const across = ((event.clientX - box.left) / box.width - left) / width;
    const up = ((box.bottom - event.clientY) / box.height - bottom) / height;
    move(i, aLow + across * (aHigh - aLow), bLow + up * (bHigh - bLow));
  };

  const buttons = model.get("value").map((_, i, all) => {
    const button = el.appendChild(document.createElement("button"));
    button.className = `pa-${model.get("kind")}`;
    button.dataset.name = all.length > 1 ? `${model.get("kind")} ${i + 1}` : model.get("kind");
    button.onpointerdown = (event) => {
      dragging = i;
      button.setPointerCapture(event.pointerId);
    };
    button.onpointermove = (event) => follow(i, event);
    button.onlostpointercapture = () => (dragging = null);
    // The browser would start to drag the picture, and JupyterLab would take the arrow keys for itself.
    button.onmousedown = (event) => {
      event.preventDefault();
      event.stopPropagation();
      button.focus({ preventScroll: true });
    };
    button.dataset.lmSuppressShortcuts = "true";
    button.onkeydown = (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (!way) return;
      event.preventDefault();
      event.stopPropagation();
      const step = model.get("step") * (event.shiftKey ? 5 : 1);
      const [a, b] = model.get("value")[i];
      move(i, a + way[0] * step, b + way[1] * step);
    };
    return button;
  });

  const refresh = () => model.get("value").forEach((point, i) => i === dragging || place(buttons[i], point));
  model.on("change:value", refresh);
  model.on("change:frame", refresh);
  refresh();
}

export default { render };
