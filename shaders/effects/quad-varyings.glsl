// What sprites, glyphs and particles hand to quad.glsl. Most of it is the same at all four corners.

// Its colour and alpha, not premultiplied.
VARYING vec4 quadColor;
// The point in texels of its sheet, and then from −1 to 1 across the quad, rightwards and upwards.
VARYING vec4 quadPoint;
// The least and the greatest corner of the texels that it may read.
VARYING vec4 quadCell;
// The STYLE bits, the softness, the sheet and the highest mip level.
VARYING vec4 quadStyle;
// A sprite's emission; a glyph's range, outline and fill alpha; or a particle's two random numbers and its life.
VARYING vec3 quadExtra;
#ifdef LIT
// The way that a sprite faces, or from a particle's centre to the point, in radii, and then that radius.
VARYING vec4 quadNormal;
#endif
