// One triangle on the far plane, with the direction in the map that each corner looks in.
#include "./turn.glsl"

out vec3 ray;
out float scale;

void main() {
  vec2 clip = vec2((gl_VertexID << 1) & 2, gl_VertexID & 2) * 2.0 - 1.0;
  mat4 projection = view.clipFromView;
  // An orthographic view's rays are parallel and would show one flat colour, so it is given a lens of 45 degrees.
  vec2 slope = view.eye.w > 0.0
    ? (clip + projection[2].xy) / vec2(projection[0].x, projection[1].y)
    : clip * vec2(projection[1].y / projection[0].x, 1.0) * 0.4142;
  ray = mapFromWorld(vec3(slope, -1.0) * mat3(view.viewFromWorld));
  scale = environment.pictureScale;
  gl_Position = vec4(clip, view.farClip, 1.0);
}
