bool near(float a, float b) { return abs(a - b) < 0.03; }
