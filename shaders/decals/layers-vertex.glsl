// Hands a mesh's layers to its fragments. Lit sprites share the meshes' lighting, but have no instances.

#ifdef INSTANCES_PER_ROW
uniform sampler2D meshLayerTable;

out vec3 meshLayers;

void passLayers(int slot, vec3 position) {
  meshLayers = texelFetch(meshLayerTable, ivec2(slot % INSTANCES_PER_ROW, slot / INSTANCES_PER_ROW), 0).rgb;
}
#endif
