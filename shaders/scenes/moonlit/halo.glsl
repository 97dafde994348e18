// The pass `halo` is a square map that is centred on the moon.
const float HALO_RADIUS = 3.0; // from its centre to its sides, in moon radii
