// For passes that need a material's shape but not its look. It discards, so call it after any derivative of your own.

void cutOut() {
#ifdef ALPHA_MASK
  readSurface();
  if (surfaceCover == 0.0) discard;
#endif
}
