// expect: not proved
// Two symbols of a linker script may have one address.
#include <assert.h>
extern unsigned data_start, data_end;
int main(void) { assert(&data_start != &data_end); }
