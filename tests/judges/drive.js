// Aids for using a page of `boco view` as a person would, and for looking at what it draws.

const row = (name) => [...byId("rows").children].find((own) => own.querySelector("b").textContent === name);
const tick = (name) => row(name).querySelector("input");
const button = (name) => row(name).querySelector("button");
const legend = () => [...byId("legend").children].map((entry) => entry.textContent);

// Sends an event to the canvas, that far from its middle.
function send(Kind, type, dx = 0, dy = 0, more = {}) {
  const { left, top, width, height } = byId("canvas").getBoundingClientRect();
  const place = { clientX: left + width / 2 + dx, clientY: top + height / 2 + dy };
  byId("canvas").dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...place, ...more }));
}

function drag(dx, dy) {
  view.draw();
  send(PointerEvent, "pointerdown");
  send(PointerEvent, "pointermove", dx, dy);
  send(PointerEvent, "pointerup", dx, dy);
  send(MouseEvent, "click", dx, dy);
}

const click = () => drag(0, 0);
const wheel = (deltaY) => send(WheelEvent, "wheel", 0, 0, { deltaY });

// The share of the picture that has each of a few colours, however it is shaded.
function picture() {
  view.draw();
  const { width, height } = byId("canvas");
  const copy = new OffscreenCanvas(width, height).getContext("2d");
  copy.drawImage(byId("canvas"), 0, 0);
  const pixels = copy.getImageData(0, 0, width, height).data;
  const shares = { blue: 0, vermilion: 0, red: 0 };
  for (let at = 0; at < pixels.length; at += 4) {
    const [r, g, b] = [pixels[at], pixels[at + 1], pixels[at + 2]];
    if (r < 20 && b > 1.3 * g && b > 90) shares.blue++;
    if (b < 20 && r > 2 * g && g > 50) shares.vermilion++;
    if (g < 20 && r > 140) shares.red++;
  }
  return Object.fromEntries(Object.entries(shares).map(([name, count]) => [name, count / (width * height)]));
}

// Replaces the page by the result of the steps, or by what they threw.
function report(steps) {
  let result;
  try {
    result = steps();
  } catch (error) {
    result = `${error.stack} ${byId("notice").textContent}`;
  }
  document.body.replaceChildren(Object.assign(document.createElement("output"), { textContent: JSON.stringify(result) }));
}
