// Turns a resolved multisampled buffer into linear light.
#include "./sample-encoding.glsl"

uniform sampler2D source;
uniform float encoding;

out vec4 color;

void main() {
  color = decodeSamples(texelFetch(source, ivec2(gl_FragCoord.xy), 0), encoding);
}
