// Draws many copies of one solid with WebGL 2, a batch in one call. Edges, borders and crosses are no
// geometry: each pixel knows its distances to the sides of its face.

const LOOKS = { plain: 0, fixed: 1, blocked: 2, mover: 3, wire: 4, flat: 5 };

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 sides;
layout(location = 3) in vec4 place;  // the centre, and the look
layout(location = 4) in vec2 paints; // its own and the wanted one, as 0xRRGGBB; -1 for none
layout(location = 5) in mat3 axes;
uniform mat3 view;
uniform vec3 eye, zoom, light, ink;
uniform float shadow;
out vec4 toSides;
flat out vec3 fill;
flat out vec4 wanted;
flat out float look, inradius;

vec3 rgb(float paint) {
  return vec3(ivec3(paint) >> ivec3(16, 8, 0) & 255) / 255.0;
}

void main() {
  gl_Position = vec4((view * (place.xyz + axes * corner) - eye) * zoom, 1);
  float shade = shadow * (1.0 - dot(normalize(view * axes * normal), light)) / 2.0;
  look = place.w;
  fill = mix(rgb(paints.x), ink, look >= ${LOOKS.wire}.0 ? 0.0 : shade);
  wanted = vec4(rgb(paints.y), paints.y >= 0.0);
  toSides = sides;
  // Opposite sides of a parallelogram are two inradii apart; a triangle's fourth side is far away.
  inradius = sides.w > 8.0 ? (sides.x + sides.y + sides.z) / 3.0 : (sides.x + sides.z) / 2.0;
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec3 ink, paper, mover;
uniform float pixel, opacity;
in vec4 toSides;
flat in vec3 fill;
flat in vec4 wanted;
flat in float look, inradius;
out vec4 colour;

// How much of this pixel a line covers, from the distance to its middle.
float line(float away, float halfWidth) {
  return clamp((halfWidth - abs(away)) / pixel + 0.5, 0.0, 1.0) * min(2.0 * halfWidth / pixel, 1.0);
}

void main() {
  vec2 nearer = min(toSides.xy, toSides.zw);
  float rim = min(nearer.x, nearer.y), alpha = opacity;
  vec3 paint = fill;
  if (look == ${LOOKS.wire}.0) {
    alpha *= max(line(rim, 0.024), 0.06);
  } else if (look != ${LOOKS.flat}.0) {
    if (look == ${LOOKS.fixed}.0) paint = mix(paint, paper, line(rim - 0.3 * inradius, 0.015));
    if (look == ${LOOKS.blocked}.0) paint = mix(paint, ink, 0.6 * line(nearer.x - nearer.y, 0.03));
    if (look == ${LOOKS.mover}.0) paint = mix(paint, mover, line(rim, 0.2 * inradius));
    float tile = rim - 0.66 * inradius;
    if (wanted.a > 0.0) paint = mix(tile > 0.0 ? wanted.rgb : paint, ink, line(tile, 0.01));
    paint = mix(paint, ink, 0.55 * line(rim, 0.016));
  }
  colour = vec4(paint * alpha, alpha);
}`;

const INK = 0x1c2430;
const paintOf = (text) => parseInt(text.slice(1), 16);
const levels = (paint) => [16, 8, 0].map((shift) => ((paint >> shift) & 255) / 255);

/** Copies of the solid, as the vertex shader takes them. */
class Batch {
  static FLOATS = 15;
  numbers = new Float32Array(64 * Batch.FLOATS);
  count = 0;
  stale = true;

  clear() {
    this.count = 0;
    this.stale = true;
  }

  add(x, y, z, look, paint, wanted = -1, axes = UPRIGHT) {
    let i = this.count++ * Batch.FLOATS;
    if (i === this.numbers.length) {
      const more = new Float32Array(2 * i);
      more.set(this.numbers);
      this.numbers = more;
    }
    const { numbers } = this;
    numbers[i++] = x;
    numbers[i++] = y;
    numbers[i++] = z;
    numbers[i++] = look;
    numbers[i++] = paint;
    numbers[i++] = wanted;
    for (let k = 0; k < 9; k++) numbers[i++] = axes[(k / 3) | 0][k % 3];
  }
}

class Painter {
  constructor(canvas, faces) {
    this.canvas = canvas;
    this.gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    if (!this.gl) throw new Error("it has no WebGL 2, which 3D needs");
    canvas.addEventListener("webglcontextlost", (event) => event.preventDefault()); // asks to have it back
    canvas.addEventListener("webglcontextrestored", () => this.#prepare(faces));
    this.#prepare(faces);
  }

  #prepare(faces) {
    const { gl } = this;
    this.program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    gl.useProgram(this.program);
    this.uniforms = {};
    this.buffers = new Map();

    const vertices = [], triangles = [];
    let first = 0;
    for (const { normal, corners } of faces) {
      const toSide = (point, side) => {
        if (side === corners.length) return 9;
        const inwards = cross(normal, along(corners[(side + 1) % corners.length], corners[side], -1));
        return inner(along(point, corners[side], -1), inwards) / Math.hypot(...inwards);
      };
      for (const corner of corners) vertices.push(...corner, ...normal, ...[0, 1, 2, 3].map((side) => toSide(corner, side)));
      for (let i = 2; i < corners.length; i++) triangles.push(first, first + i - 1, first + i);
      first += corners.length;
    }
    this.indices = triangles.length;
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, Uint16Array.from(triangles), gl.STATIC_DRAW);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ARRAY_BUFFER, Float32Array.from(vertices), gl.STATIC_DRAW);
    this.#lay(0, [3, 3, 4], 0);
    for (const feature of [gl.DEPTH_TEST, gl.CULL_FACE, gl.BLEND]) gl.enable(feature);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /** Reads the attributes from `first` on, of these sizes, from the bound buffer. */
  #lay(first, sizes, divisor) {
    const { gl } = this, stride = 4 * sizes.reduce((sum, size) => sum + size);
    let offset = 0;
    sizes.forEach((size, i) => {
      gl.enableVertexAttribArray(first + i);
      gl.vertexAttribPointer(first + i, size, gl.FLOAT, false, stride, offset);
      gl.vertexAttribDivisor(first + i, divisor);
      offset += 4 * size;
    });
  }

  #uniform(name) {
    return (this.uniforms[name] ??= this.gl.getUniformLocation(this.program, name));
  }

  /** Clears the canvas for a new frame. Nothing lies further than `reach` from the film's origin. */
  begin({ right, up, toward, data }, camera, reach, theme) {
    const { gl, canvas } = this, { x, y, scale, width, height } = camera;
    fitToScreen(canvas, width, height);
    gl.viewport(0, 0, canvas.width, canvas.height);
    gl.uniformMatrix3fv(this.#uniform("view"), true, [...right, ...up, ...toward]);
    const vectors = {
      eye: [x, y, 0], zoom: [(2 * scale) / width, (2 * scale) / height, -1 / reach], light: data.view.light,
      ink: levels(INK), paper: levels(paintOf(theme.paper)), mover: levels(paintOf(theme.mover)),
    };
    for (const [name, vector] of Object.entries(vectors)) gl.uniform3fv(this.#uniform(name), vector);
    gl.uniform1f(this.#uniform("shadow"), data.view.shadow);
    gl.uniform1f(this.#uniform("pixel"), 1 / (scale * window.devicePixelRatio));
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  }

  /** With `hidden`, draws only where the batch is behind something. With no opacity, it only hides. */
  draw(batch, { opacity = 1, hidden = false } = {}) {
    const { gl } = this;
    if (!batch.count) return;
    if (!this.buffers.has(batch)) {
      this.buffers.set(batch, gl.createBuffer());
      batch.stale = true;
    }
    gl.bindBuffer(gl.ARRAY_BUFFER, this.buffers.get(batch));
    if (batch.stale) gl.bufferData(gl.ARRAY_BUFFER, batch.numbers, gl.DYNAMIC_DRAW, 0, batch.count * Batch.FLOATS);
    batch.stale = false;
    this.#lay(3, [4, 2, 3, 3, 3], 1);
    gl.depthFunc(hidden ? gl.GREATER : gl.LEQUAL);
    gl.depthMask(!hidden);
    gl.uniform1f(this.#uniform("opacity"), opacity);
    gl.drawElementsInstanced(gl.TRIANGLES, this.indices, gl.UNSIGNED_SHORT, 0, batch.count);
  }

  /** A browser allows a page only a few contexts. */
  destroy() {
    this.gl.getExtension("WEBGL_lose_context")?.loseContext();
  }
}
