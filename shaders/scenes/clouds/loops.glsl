// The count of a loop that really ends at its `break`, within a few turns. GLSL ES 1.00 wants a
// constant count, and Mesa unrolls a loop that counts to 32 or less. Any count above that keeps the
// loop a loop, whose body is compiled only once.
//
// It is a macro, because the compiler of a Pi 0 to 3 numbers constants as it meets them, globals
// first, and schedules by those numbers. Moving one can change a shader's length by about 1%.
#define UNTIL_BREAK 40
