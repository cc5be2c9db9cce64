// The part of the pass that runs inside opaque shading: it writes down the light that occlusion may take away.

void writeRemovable(Surface s, vec4 removable, float transmittance) {
  removableLight = vec4(finite(removable.rgb * transmittance), removable.a);
}
