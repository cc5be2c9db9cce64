// A two-sided blended mesh is listed twice in a row, so that one instanced draw shows each one's far side and then its near one.

in float nearSide;

void keepOneSide(inout vec4 color) {
  if (gl_FrontFacing != (nearSide > 0.5)) discard;
}
