// What every effect's vertex shader starts from. No effect has vertex buffers: gl_VertexID names a quad and its corner,
// `list` says what that quad is in this camera's order, and `records` holds the things themselves.

uniform sampler2D list;
uniform sampler2D records;
uniform int firstEntry;

// Outside every view.
const vec4 NOWHERE = vec4(2.0, 2.0, 2.0, 1.0);

vec4 texelOf(sampler2D table, int index) {
  return texelFetch(table, ivec2(index & (TABLE_WIDTH - 1), index >> TABLE_SHIFT), 0);
}

// 0 or 1, rightwards and downwards.
vec2 quadCorner() {
  return vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1);
}

// A position that is split into two floats, relative to the view's origin. The `max` stops a compiler from regrouping the sum.
vec3 fromOrigin(vec3 high, vec3 low) {
  return max(high - view.originHigh, -3e38) + (low - view.originLow);
}

// The metres that a pixel covers, at a point whose clip coordinates have this w.
float pixelSize(float w) {
  return 2.0 * w / (view.clipFromView[1][1] * view.size.y);
}
