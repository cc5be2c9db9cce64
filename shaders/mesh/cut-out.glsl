// For passes that need a material's shape but not its look. Call it after any derivative of your own.

void cutOut() {
#ifdef ALPHA_MASK
  readSurface();
#endif
}
