// A player for the tests. It knows a route, sees only what a person sees, and has only the four arrow keys.

/** `[x, z]` on the map. */
export const ROUTES = {
  noon: [
    [-3, -7],
    [0, -9],
    [0, -13],
    [-2.6, -19],
    [0, -23],
    [2.8, -27],
    [0, -29],
    [0, -38],
    [-5.5, -45],
    [0, -50.5],
    [6, -45.5],
    [13, -45],
    [20, -45],
    [23, -43.4],
    [31, -42],
    [30, -47],
    [26, -51],
    [26, -53],
    [26, -64],
    [26, -77],
    [21, -83],
    [26, -79],
    [31, -83],
    [26, -89.5],
    [26, -96],
    [26, -109],
  ],
  sunset: [
    [1.5, -6],
    [8.5, -15],
    [-2, -16],
    [-6, -22],
    [-2, -28],
    [3, -30],
    [8, -31],
    [3, -36.5],
    [-2, -37],
    [0, -39],
    [0, -51],
    [0, -66],
    [0, -78],
    [-4.5, -85],
    [-3.5, -81],
    [2.5, -80.5],
    [6, -84],
    [16.5, -84],
    [29, -90],
    [20, -93],
    [19, -101],
    [23, -106],
    [29, -109],
    [23, -112],
    [23, -119],
  ],
  night: [
    [0, -5],
    [0, -10],
    [-5, -12.5],
    [-6, -18],
    [6.5, -20],
    [1, -20.5],
    [0, -27],
    [0, -33],
    [0, -41],
    [0, -52],
    [0, -58],
    [-2, -60.5],
    [4, -63],
    [7, -70],
    [5, -75],
    [0, -77],
    [-5, -75],
    [-7, -70],
    [-5, -75],
    [0, -79],
    [0, -86],
    [0, -92],
    [-7, -97],
    [-3, -102],
    [7, -103],
    [1, -103.5],
    [0, -107],
    [0, -115],
  ],
  cistern: [
    [-3.5, -3],
    [0, -7],
    [0, -10],
    [0, -15.5],
    [0, -23.5],
    [-5, -29],
    [5.5, -29],
    [0, -35],
    [0, -38],
    [0, -43.5],
    [0, -51.5],
    [5, -57],
    [-5, -58],
    [0, -65],
    [0, -72],
  ],
}

/** A `patient` player rests in any shade until it is cool. */
export function newPlayer(level, patient = true) {
  return { route: ROUTES[level], patient, next: 0, resting: false, waitUntil: 0 }
}

/** The keys to hold, given what is on the screen. */
export function chooseKeys(player, { position: [x, , z], velocity, heat, exposure, seconds }) {
  const { route } = player
  if (Math.hypot(route[player.next][0] - x, route[player.next][1] - z) < 0.9 && player.next < route.length - 1)
    player.next++
  const cooling = player.patient && exposure < 0.3 && heat > (player.resting ? 0.02 : 0.2)
  player.resting = cooling || seconds < player.waitUntil
  const [dx, dz] = [route[player.next][0] - x, route[player.next][1] - z]
  const pace = player.resting ? 0 : Math.min(8, 3 + 2.5 * Math.hypot(dx, dz)) / Math.hypot(dx, dz)
  const [across, along] = [dx * pace - velocity[0], dz * pace - velocity[2]]
  const least = Math.max(player.resting ? 1.2 : 0.2, 0.4 * Math.max(Math.abs(across), Math.abs(along)))
  return { ArrowLeft: across < -least, ArrowRight: across > least, ArrowUp: along < -least, ArrowDown: along > least }
}
