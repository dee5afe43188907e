// expect: refuted
// Pre: x <= 11
// Post: \result >= 0
//       && \result <= 10
int clamp(int x) { return x < 0 ? 0 : x; }
