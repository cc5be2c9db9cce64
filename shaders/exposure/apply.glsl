uniform usampler2D adaptedStops;

void adaptExposure(inout vec3 rgb) {
  rgb *= exp2(uintBitsToFloat(texelFetch(adaptedStops, ivec2(0), 0).r));
}
