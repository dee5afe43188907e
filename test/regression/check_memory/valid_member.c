// expect: proved
// flags: --check-memory
// A precondition gives an extent to a pointer in a struct.
struct stack {
  int *items;
  int size, capacity;
};

/*@ requires \valid(s) && \valid(s->items + (0 .. s->capacity - 1));
    requires 0 <= s->size <= s->capacity; */
int top(struct stack *s) { return s->size > 0 ? s->items[s->size - 1] : 0; }
