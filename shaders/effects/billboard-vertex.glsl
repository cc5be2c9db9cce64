// Places a sprite, or one glyph of a label. billboards.ts lays out the records.

#include "./records.glsl"
#define VARYING out
#include "../mesh/varyings.glsl"
#include "./quad-varyings.glsl"
#include "./flipbook.glsl"

#ifdef GLYPHS
uniform sampler2D glyphs;
#endif
#ifdef HUD
// From CSS pixels, rightwards and downwards.
uniform mat4 clipFromScreen;
uniform vec2 screenSize;
#endif

mat3 axesFacing(int style) {
  if ((style & STYLE_FIXED) != 0) return mat3(1.0);
  mat3 axes = transpose(mat3(view.viewFromWorld));
  if ((style & STYLE_UPRIGHT) == 0) return axes;
  // Seen from straight above, the view's own right is level already.
  vec3 right = length(axes[2].xz) > 1e-3 ? normalize(vec3(axes[2].z, 0.0, -axes[2].x)) : axes[0];
  return mat3(right, vec3(0.0, 1.0, 0.0), vec3(-right.z, 0.0, right.x));
}

void main() {
  vec4 entry = texelOf(list, firstEntry + (gl_VertexID >> 2));
  int record = BILLBOARD_TEXELS * int(entry.x);
  vec4 high = texelOf(records, record), low = texelOf(records, record + 1);
  vec4 right = texelOf(records, record + 2), up = texelOf(records, record + 3);
  vec4 second = texelOf(records, record + 5), box = texelOf(records, record + 6);
  vec2 corner = quadCorner();
  int style = int(high.w);
  quadColor = texelOf(records, record + 4);
  quadStyle = vec4(high.w, low.w, right.w, up.w);
  quadExtra = second.rgb;

  vec2 point = box.xy + corner;
  vec4 region = texelOf(records, record + 7);
#ifdef GLYPHS
  if ((style & STYLE_LOOK) == LOOK_GLYPH) {
    // An entry's glyph counts from 1, and is negative for the outline.
    int glyph = GLYPH_TEXELS * (int(abs(entry.y)) - 1);
    vec4 quad = texelOf(glyphs, glyph);
    vec2 field = texelOf(glyphs, glyph + 2).xy;
    point = box.xy + entry.zw + quad.xy + corner * quad.zw;
    region = texelOf(glyphs, glyph + 1);
    quadExtra = vec3(field.x, entry.y < 0.0 ? box.z * field.y : 0.0, entry.y < 0.0 ? quadColor.a : 0.0);
    if (entry.y < 0.0) quadColor = second;
  }
#endif
  showFrame(region, vec2(1.0), 0.0, corner);

  vec3 offset = right.xyz * point.x - up.xyz * point.y;
#ifdef HUD
  gl_Position = clipFromScreen * vec4(high.xy * screenSize + low.xy + vec2(offset.x, -offset.y), 0.0, 1.0);
  gl_Position.z = 0.5 * gl_Position.w;
  fragmentPosition = vec4(0.0, 0.0, 1.0, 0.0);
#else
  mat3 axes = axesFacing(style);
  fragmentPosition = vec4(fromOrigin(high.xyz, low.xyz) + axes * offset, 1.0);
  gl_Position = view.clipFromWorld * fragmentPosition;
#endif
#ifdef LIT
  quadNormal = vec4(normalize(axes * cross(right.xyz, up.xyz)), 0.0);
#endif
}
