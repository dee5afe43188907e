// expect: not proved
// lgamma writes the variable signgam.
#include <assert.h>
extern int signgam;
double lgamma(double);
int main(void) {
  double x = -0.5;
  signgam = 1;
  x = lgamma(x);
  assert(signgam == 1);
}
