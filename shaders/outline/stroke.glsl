// Finds the nearest of the rows' results along this column, and draws the line where that is within its width.

#include "../common/color.glsl"
#include "./scene-depth.glsl"

uniform sampler2D maskMap, rowMap;
uniform vec4 area, lineColor;
uniform vec2 reach;

out vec4 color;

float depthAt(vec2 pixel) {
  return -viewPositionAt(sceneDepth, ivec2(clamp((pixel + 0.5) * view.size / shown.zw, vec2(0.0), view.size - 1.0))).z;
}

void main() {
  vec2 pixel = floor(gl_FragCoord.xy - shown.xy);
  vec2 mask = texelFetch(maskMap, ivec2(pixel), 0).rg;
  if (mask.g == 1.0) discard;

  float least = reach.x;
  vec2 nearest = vec2(0.0);
  float last = min(reach.y, area.w - pixel.y);
  for (float y = max(-reach.y, area.y - pixel.y); y <= last; y++) {
    vec2 found = texelFetch(rowMap, ivec2(pixel.x, pixel.y + y), 0).rg;
    vec2 offset = vec2(floor(found.r * 255.0 - 127.5), y);
    // The more of a pixel is covered, the nearer the edge that crosses it.
    float gap = length(offset) - found.g;
    if (found.g == 0.0 || gap >= least) continue;
    least = gap;
    nearest = offset;
  }

  // Where a model goes behind something, the line stops, and does not follow that thing's edge. But a line does cross
  // another model that is hidden, by a wall which is behind its own.
  float inside = mask.r;
  if (testsDepth && mask.r > mask.g && nearest != vec2(0.0)) {
    vec2 inwards = normalize(nearest);
    float model = depthAt(pixel + nearest + 3.0 * inwards);
    // A crevice of the model itself, too narrow for the view's depth to show, is hidden too. But it ends at once.
    bool goesOn = texelFetch(maskMap, ivec2(clamp(pixel + 0.5 - 2.0 * inwards, area.xy, area.zw)), 0).g == 0.0;
    if (goesOn && depthAt(pixel) > model + 4.0 * pixelSizeAt(model)) inside = mask.g;
  }
  float alpha = lineColor.a * clamp(min(reach.x - least, 1.0) - inside, 0.0, 1.0);
  color = vec4(srgbFromLinear(lineColor.rgb) * alpha, alpha);
}
