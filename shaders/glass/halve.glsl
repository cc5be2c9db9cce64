// One step down a Gaussian pyramid: four bilinear taps make the kernel [1 3 3 1] in each direction.

uniform sampler2D source;
in vec2 uv;
out vec4 color;

void main() {
  vec2 reach = 0.75 / vec2(textureSize(source, 0));
  color = 0.25 * (
    textureLod(source, uv + reach, 0.0) + textureLod(source, uv + vec2(reach.x, -reach.y), 0.0) +
    textureLod(source, uv - reach, 0.0) + textureLod(source, uv - vec2(reach.x, -reach.y), 0.0));
}
