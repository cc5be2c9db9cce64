// See sides.glsl.

out float nearSide;

void chooseSide(int slot, vec3 position) {
  nearSide = float(gl_InstanceID & 1);
}
