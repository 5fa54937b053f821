// From the page's data to arrays that WebGL can draw, and what is known of each patch's place.

function decoded(text, Type) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < binary.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Type(bytes.buffer);
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const scaled = (a, factor) => a.map((x) => x * factor);
const sum = (a, b) => a.map((x, axis) => x + b[axis]);
const unit = (a) => scaled(a, 1 / (Math.hypot(...a) || 1));
const along = (axis) => [0, 1, 2].map((other) => +(other === axis));

class Shapes {
  // Each item gets `shape`: its spans in the arrays, or null if it has no faces.
  constructor(data, items) {
    this.points = decoded(data.points, Float32Array);
    const [sizes, corners, outlines] = ["sizes", "corners", "outlines"].map((key) => decoded(data[key], Uint32Array));
    this.triangles = new Uint32Array(3 * sizes.reduce((count, size) => count + Math.max(size - 2, 0), 0));
    this.edges = new Uint32Array(2 * corners.length);
    // Both ends of each thick line, since they are drawn as instances.
    this.segments = new Float32Array(3 * outlines.length);
    this.faces = sizes.length;
    let [point, face, corner, triangle, edge, end] = [0, 0, 0, 0, 0, 0];
    data.counts.forEach(([points, faces, outline], at) => {
      const starts = { triangle, edge, end };
      for (const last = face + faces; face < last; corner += sizes[face++]) {
        const size = sizes[face];
        for (let n = 0; n < size && size > 2; n++) {
          const [a, b] = [point + corners[corner + n], point + corners[corner + ((n + 1) % size)]];
          // The neighbour has the same edge the other way round, and the outline has the rest.
          if (a < b) {
            this.edges[edge++] = a;
            this.edges[edge++] = b;
          }
          if (n > 0 && n < size - 1) {
            this.triangles[triangle++] = point + corners[corner];
            this.triangles[triangle++] = a;
            this.triangles[triangle++] = b;
          }
        }
      }
      for (const last = end + 2 * outline; end < last; end++) {
        const from = 3 * (point + outlines[end]);
        for (let axis = 0; axis < 3; axis++) this.segments[3 * end + axis] = this.points[from + axis];
      }
      items[at].shape = faces === 0 ? null : {
        points: [point, points],
        triangles: [starts.triangle, triangle - starts.triangle],
        edges: [starts.edge, edge - starts.edge],
        segments: [starts.end / 2, outline],
      };
      point += points;
    });
  }

  // The least and greatest coordinate of the items' points along each of three directions.
  spans(items, directions = [0, 1, 2].map(along)) {
    return directions.map(([x, y, z]) => {
      let [low, high] = [Infinity, -Infinity];
      for (const { shape: { points: [first, count] } } of items) {
        for (let at = 3 * first; at < 3 * (first + count); at += 3) {
          const place = x * this.points[at] + y * this.points[at + 1] + z * this.points[at + 2];
          if (place < low) low = place;
          if (place > high) high = place;
        }
      }
      return [low, high];
    });
  }

  sizes(items) {
    return this.spans(items).map(([low, high]) => high - low);
  }

  // The axis along which all points lie in at most three planes, as in a 2-D case; -1 if there is none.
  thinAxis() {
    const planes = [0, 1, 2].map((axis) => {
      const seen = new Set();
      for (let at = axis; at < this.points.length && seen.size < 4; at += 3) seen.add(this.points[at]);
      return seen.size;
    });
    const least = Math.min(...planes);
    return least < 4 ? planes.lastIndexOf(least) : -1;
  }

  // The sum of the items' normals into the fluid, each as long as its face is large.
  inward(items) {
    const total = [0, 0, 0];
    const point = (at) => this.points.subarray(3 * this.triangles[at], 3 * this.triangles[at] + 3);
    for (const { shape: { triangles: [first, count] } } of items) {
      const stride = 3 * Math.ceil(count / 6000);
      for (let at = first; at < first + count; at += stride) {
        const back = scaled(point(at), -1);
        const normal = cross(sum(point(at + 2), back), sum(point(at + 1), back));
        normal.forEach((part, axis) => (total[axis] += part * stride));
      }
    }
    return total;
  }
}
