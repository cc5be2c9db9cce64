// Marks the samples that a mesh covers, and those where it is also seen.

#include "../mesh/cut-out.glsl"
#include "./scene-depth.glsl"

out vec4 color;

// The view's depth was taken at other points than this fragment's, so the farthest of those around it counts.
bool isSeen() {
  ivec2 centre = ivec2(gl_FragCoord.xy * view.size / shown.zw);
  ivec2 farthest = centre;
  float least = texelFetch(sceneDepth, centre, 0).r;
  for (int i = 0; i < 4; i++) {
    ivec2 pixel = clamp(centre + 2 * ivec2(i & 1, i >> 1) - 1, ivec2(0), ivec2(view.size) - 1);
    float stored = texelFetch(sceneDepth, pixel, 0).r;
    if (stored < least) farthest = pixel;
    least = min(least, stored);
  }
  float depth = -(view.viewFromWorld * vec4(fragmentPosition.xyz, 1.0)).z;
  return depth <= pixelSizeAt(depth) - viewPositionAt(sceneDepth, farthest).z;
}

void main() {
  color = vec4(1.0, !testsDepth || isSeen(), 0.0, 0.0);
  cutOut();
}
