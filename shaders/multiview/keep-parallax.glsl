// A reference's depth as parallax, with four texels of a row in each.

#include "./parallax.glsl"

uniform sampler2D depth;

out vec4 parallax;

void main() {
  ivec2 quad = ivec2(gl_FragCoord.xy);
  ivec4 columns = min(4 * quad.x + ivec4(0, 1, 2, 3), textureSize(depth, 0).x - 1);
  parallax = parallaxFromDepth(vec4(
    texelFetch(depth, ivec2(columns.x, quad.y), 0).x,
    texelFetch(depth, ivec2(columns.y, quad.y), 0).x,
    texelFetch(depth, ivec2(columns.z, quad.y), 0).x,
    texelFetch(depth, ivec2(columns.w, quad.y), 0).x));
}
