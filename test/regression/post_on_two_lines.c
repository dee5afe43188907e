// expect: proved
// Pre: x <= 10
// Post: \result >= 0
//       && \result <= 10
int clamp(int x) { return x < 0 ? 0 : x; }
