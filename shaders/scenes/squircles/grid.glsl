// The grid repeats after this many cells each way: the size of the pass `tiles`.
const float GRID_SIDE = 64.0;
