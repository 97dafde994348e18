// The count of a loop that really ends at its `break`, within a few turns. GLSL ES 1.00 wants a
// constant count, and Mesa unrolls a loop that counts to 32 or less. Any count above that keeps the
// loop a loop, whose body is compiled only once.
const int UNTIL_BREAK = 40;
