// Undoes Environment.rotation.
vec3 mapFromWorld(vec3 direction) {
  vec2 turn = environment.turn;
  return vec3(turn.x * direction.x - turn.y * direction.z, direction.y, turn.y * direction.x + turn.x * direction.z);
}
