// Shears an upright shaft, whose top is at y = 0, so that it runs along the sun's rays.
void displace(inout Vertex vertex) {
  vertex.position.xz += lean * vertex.position.y;
  vertex.normal.y -= dot(lean, vertex.normal.xz);
}
