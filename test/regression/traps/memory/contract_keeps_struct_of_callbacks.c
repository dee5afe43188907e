// expect: not proved
// A function that assigns nothing of ours may keep a table of functions.
#include <assert.h>
static int events;
static void on_event(void) { events++; }
static const struct ops { void (*event)(void); } ops = {on_event};
int registered;
/*@ assigns registered; */
void attach(const struct ops *);
void poll(void);
int main(void) {
  attach(&ops);
  poll();
  assert(events == 0);
}
