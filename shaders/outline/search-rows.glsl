// Finds the nearest pixel of this row where the meshes are seen. Writes its offset, and the share of it that they cover.

uniform sampler2D maskMap;
uniform vec4 area;
uniform vec2 reach;

out vec4 color;

void main() {
  vec2 pixel = floor(gl_FragCoord.xy);
  float least = 1e4;
  color = vec4(0.0);
  float last = min(reach.y, area.z - pixel.x);
  for (float offset = max(-reach.y, area.x - pixel.x); offset <= last; offset++) {
    float seen = texelFetch(maskMap, ivec2(pixel.x + offset, pixel.y), 0).g;
    if (seen == 0.0 || abs(offset) - seen >= least) continue;
    least = abs(offset) - seen;
    color.rg = vec2((offset + 128.0) / 255.0, seen);
  }
}
