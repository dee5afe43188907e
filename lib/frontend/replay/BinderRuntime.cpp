// The C that a replay needs for the binders and labels of annotations.

#include "frontend/replay/Host.h"

namespace invgen::frontend::replay {

const std::string_view binderRuntime = R"(
/* Frees all digits from `mark` on but those of one number. */
static invgen_number invgen_keep(unsigned mark, invgen_number a) {
  unsigned *copy = invgen_new(a.top.size + a.bottom.size).digit;
  __builtin_memcpy(copy, a.top.digit, a.top.size * sizeof *copy);
  __builtin_memcpy(copy + a.top.size, a.bottom.digit, a.bottom.size * sizeof *copy);
  a.top.digit = __builtin_memmove(invgen_digits + mark, copy, (a.top.size + a.bottom.size) * sizeof *copy);
  a.bottom.digit = a.top.digit + a.top.size;
  invgen_digits_used = mark + a.top.size + a.bottom.size;
  return a;
}

/* A recursive definition is evaluated in a loop. A call whose value is not yet known becomes
   pending, and its caller starts again once that is done. */
typedef struct invgen_call { struct invgen_call *next; invgen_number value, argument[]; } invgen_call;
typedef struct { int count; invgen_call *pending, *done; } invgen_calls;

static invgen_call *invgen_look_up(invgen_calls *calls, const invgen_number *argument) {
  invgen_call *call;
  for (call = calls->done; call; call = call->next) {
    int i = 0;
    while (i < calls->count && call->argument[i].sign == argument[i].sign &&
           !invgen_order(call->argument[i].top, argument[i].top))
      i++;
    if (i == calls->count) return call;
  }
  call = __builtin_malloc(sizeof *call + calls->count * sizeof *argument);
  __builtin_memcpy(call->argument, argument, calls->count * sizeof *argument);
  call->next = calls->pending;
  calls->pending = call;
  return 0;
}
static void invgen_return(invgen_calls *calls, invgen_number value) {
  invgen_call *call = calls->pending;
  calls->pending = call->next;
  call->next = calls->done;
  call->value = value;
  calls->done = call;
}
static invgen_number invgen_finish(invgen_calls *calls) {
  invgen_number value = calls->done->value;
  for (invgen_call *call; (call = calls->done); __builtin_free(call)) calls->done = call->next;
  return value;
}
)";

const std::string_view momentRuntime = R"(
/* Memory at an earlier point is that of a process which was forked there, and answers questions. */
typedef struct { int process, questions[2], answers[2]; } invgen_moment;
typedef struct { void *at; __SIZE_TYPE__ size; } invgen_bytes;
extern int invgen_fork(void) __asm__("fork");
extern int invgen_pipe(int *) __asm__("pipe");
extern int invgen_close(int) __asm__("close");
extern int invgen_wait(int, int *, int) __asm__("waitpid");
extern long invgen_read(int, const invgen_bytes *, int) __asm__("readv");
extern long invgen_write(int, const invgen_bytes *, int) __asm__("writev");
extern void invgen_quit(int) __asm__("_exit");

static int invgen_pass(long (*pass)(int, const invgen_bytes *, int), int file, void *at, __SIZE_TYPE__ size) {
  for (long count; size; at = (char *)at + count, size -= count)
    if ((count = pass(file, &(invgen_bytes){at, size}, 1)) <= 0) return 0;
  return 1;
}
static void invgen_forget(invgen_moment *moment) {
  invgen_bytes nothing = {0, 0};
  if (!moment->process) return;
  invgen_pass(invgen_write, moment->questions[1], &nothing, sizeof nothing);
  invgen_close(moment->questions[1]);
  invgen_close(moment->answers[0]);
  invgen_wait(moment->process, 0, 0);
}
static void invgen_remember(invgen_moment *moment) {
  invgen_bytes wanted;
  invgen_forget(moment);
  invgen_assume(!invgen_pipe(moment->questions) && !invgen_pipe(moment->answers) &&
                (moment->process = invgen_fork()) >= 0);
  invgen_close(moment->questions[!moment->process]);
  invgen_close(moment->answers[!!moment->process]);
  if (moment->process) return;
  while (invgen_pass(invgen_read, moment->questions[0], &wanted, sizeof wanted) && wanted.size &&
         invgen_pass(invgen_write, moment->answers[1], wanted.at, wanted.size)) {}
  invgen_quit(0);
}
static void *invgen_recall(invgen_moment *moment, const volatile void *at, __SIZE_TYPE__ size) {
  static void *copy;
  invgen_bytes wanted = {(void *)at, size};
  copy = __builtin_realloc(copy, size);
  invgen_assume(moment->process && invgen_pass(invgen_write, moment->questions[1], &wanted, sizeof wanted) &&
                invgen_pass(invgen_read, moment->answers[0], copy, size));
  return copy;
}
)";

} // namespace invgen::frontend::replay
