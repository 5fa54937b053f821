// A parallel projection that turns about the point it looks at.

function turned(vector, axis, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return sum(sum(scaled(vector, cos), scaled(cross(axis, vector), sin)), scaled(axis, dot(axis, vector) * (1 - cos)));
}

class Camera {
  constructor(canvas, shapes, items) {
    Object.assign(this, { canvas, shapes, target: [0, 0, 0] });
    const spans = shapes.spans(items);
    this.middle = spans.map(([low, high]) => (low + high) / 2);
    this.size = Math.hypot(...spans.map(([low, high]) => high - low)) || 1;
    // The length that one pixel shows.
    this.pixel = this.size / 500;
    this.look([0, 0, 1], [0, 1, 0]);
  }

  // `back` leads from the target to the eye.
  look(back, up) {
    this.back = unit(back);
    this.right = unit(cross(up, this.back));
    this.up = cross(this.back, this.right);
  }

  turn(dx, dy) {
    const axis = unit(sum(scaled(this.up, -dx), scaled(this.right, -dy)));
    const angle = Math.hypot(dx, dy) / 150;
    this.look(turned(this.back, axis, angle), turned(this.up, axis, angle));
  }

  move(dx, dy) {
    this.target = sum(this.target, sum(scaled(this.right, -dx * this.pixel), scaled(this.up, dy * this.pixel)));
  }

  // What is at that offset from the middle of the picture stays there.
  zoom(factor, dx = 0, dy = 0) {
    this.move(-dx, -dy);
    this.pixel = Math.min(Math.max(this.pixel / factor, this.size * 1e-11), this.size);
    this.move(dx, dy);
  }

  fit(items, margin = 1.3) {
    if (items.length === 0) return;
    const axes = [this.right, this.up, this.back];
    const spans = this.shapes.spans(items, axes);
    this.target = axes.map((axis, at) => scaled(axis, (spans[at][0] + spans[at][1]) / 2)).reduce(sum);
    const [width, height] = spans.map(([low, high]) => high - low);
    const pixel = margin * Math.max(width / this.canvas.clientWidth, height / this.canvas.clientHeight);
    if (pixel > 0 && isFinite(pixel)) this.pixel = pixel;
  }

  // From a point's offset from the target to clip space, by columns.
  matrix() {
    const depth = 1.01 * (this.size / 2 + Math.abs(dot(sum(this.middle, scaled(this.target, -1)), this.back)));
    const rows = [
      scaled(this.right, 2 / (this.pixel * this.canvas.clientWidth)),
      scaled(this.up, 2 / (this.pixel * this.canvas.clientHeight)),
      scaled(this.back, -1 / depth),
    ];
    return [0, 1, 2].flatMap((column) => rows.map((row) => row[column]));
  }
}
