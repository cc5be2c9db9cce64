// Denoises and upsamples in one step. Each fragment works out the four pixels that it covers, one to a channel.
// A pixel takes the mean over one whole 3 × 3 tile of the ray pattern, so that on a smooth surface the pattern cancels
// exactly, wherever the surface is on the screen. A texel counts as far as its plane passes through the pixel.
#include "./crease.glsl"

uniform sampler2D depthMap;
uniform usampler2D marchedMap;
// A pixel's width, as a difference in depth: x × depth + y.
uniform vec2 depthPerPixel;
uniform float contrast;

layout(location = 0) out vec4 visibility;

#if BOUNCE
uniform sampler2D gatheredMap;
layout(location = 1) out vec4 bounced;
#endif

// In pixel widths. The two sides of a crease are lit alike; those of a ridge or a silhouette are not.
const float BELOW_PLANE = 1.2, ABOVE_PLANE = 6.0;

// Texels −1 to 2 about `centre`. One past the edge gives way to the texel with the same rays, a tile further in.
ivec4 window(int centre, int last) {
  ivec4 texels = centre + ivec4(-1, 0, 1, 2);
  texels += 3 * (ivec4(lessThan(texels, ivec4(0))) - ivec4(greaterThan(texels, ivec4(last))));
  return clamp(texels, 0, last);
}

// Off the screen is sky.
float depthAt(ivec2 pixel) {
  ivec2 inside = clamp(pixel, ivec2(0), ivec2(lastPixel));
  return max(windowDepthAt(depthMap, inside), float(inside != pixel));
}

vec4 depthRow(ivec2 first) {
  return vec4(depthAt(first), depthAt(first + ivec2(1, 0)), depthAt(first + ivec2(2, 0)), depthAt(first + ivec2(3, 0)));
}

void main() {
  ivec2 centre = ivec2(gl_FragCoord.xy), last = ivec2(lastPixel), low = 2 * centre;
  mat4 block;
  block[1] = depthRow(low + ivec2(-1, 0));
  block[2] = depthRow(low + ivec2(-1, 1));
  vec4 depths = QUAD(1, 1);
  visibility = vec4(1.0);
#if BOUNCE
  bounced = vec4(0.0);
#endif
  if (depths == vec4(1.0)) return;

  block[0] = depthRow(low + ivec2(-1, -1));
  block[3] = depthRow(low + ivec2(-1, 2));
  vec4 pixelDepth = max(depthPerPixel.x * depths + depthPerPixel.y, 1e-12);
  vec4 creases = creaseVisibility(block, 1.0 / pixelDepth);

  vec4 perDepth = 1.0 / (BELOW_PLANE * pixelDepth + 2.0 * DEPTH_NOISE);
  ivec4 columns = window(centre.x, last.x / 2), rows = window(centre.y, last.y / 2);
  vec4 across = vec4(low.x - 2 * columns), up = vec4(low.y - 2 * rows);
  // The box filter at a texel's own pixel, and halfway to the next.
  const vec4 EVEN = vec4(1.0, 1.0, 1.0, 0.0), ODD = vec4(0.5, 1.0, 1.0, 0.5);
  vec4 sum = vec4(0.0), total = vec4(0.0);

  for (int j = 0; j < 4; j++) {
    for (int i = 0; i < 4; i++) {
      ivec2 texel = ivec2(columns[i], rows[j]);
      vec4 tap = uintBitsToFloat(texelFetch(marchedMap, texel, 0));
      vec4 plane = tap.y + (tap.z * across[i] + tap.w * up[j]) + vec4(0.0, tap.z, tap.w, tap.z + tap.w);
      vec4 below = (depths - plane) * perDepth;
      // The floor gives a sliver that no texel saw the mean of its surroundings.
      vec4 weight = max(1.0 - max(below, below * (-BELOW_PLANE / ABOVE_PLANE)), 1e-4);
      weight *= vec2(EVEN[i], ODD[i]).xyxy * vec2(EVEN[j], ODD[j]).xxyy;
      sum += weight * tap.x;
      total += weight;
#if BOUNCE
      // The two sides of a crease see each other's colours, so this counts only the first pixel's own plane.
      bounced += weight.x / 9.0 * onPlane(below.x) * texelFetch(gatheredMap, texel, 0);
#endif
    }
  }
  visibility = max(pow(max(creases * sum / total, 1e-6), vec4(contrast)), step(1.0, depths));
}
