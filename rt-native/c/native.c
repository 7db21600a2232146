// The native runtime, as one translation unit. GIC_COPYING selects the copying collector.
#include "native.h"

#include "object.h"
#include "services.h"
#include "generations.h"

#include "exit.c"
#include "constants.c"
#include "selectors.c"
#include "remembered.c"
#include "copying.c"
#include "arrays.c"
#ifdef GIC_COPYING
#include "runs.c"
#include "major.c"
#else
#include "boehm.c"
#endif
#include "mapping.c"
#include "driver.c"
#include "foreign.c"
#include "image.c"
#include "descriptors.c"
#include "limbs.c"
#include "posix.c"

enum {
  STACK_BUDGET = GIC_STACK_BUDGET ? GIC_STACK_BUDGET : 1 << 20,
  // For the frame that crosses the limit, and for the C library.
  SPARE_STACK_BYTES = 16 << 20,
};

static word claim_stack(void) {
  word saved = gic_stack_limit;
  gic_stack_limit = (word)__builtin_frame_address(0) - gic_stack_budget;
  return saved;
}

static void restore_stack(word saved) { gic_stack_limit = saved; }

static void double_stack_budget(void) {
  gic_stack_limit -= gic_stack_budget;
  gic_stack_budget *= 2;
}

static void start_once(void) {
  if (area) return;
  gic_stack_budget = STACK_BUDGET;
  claim_stack();
  start_heap();
  run_program();
}

// Ctrl-C ends the program as it ends any other, but loses no output. A second one ends a write that waits.
static void interrupt(int number) {
  write_guarded();
  raise(number);
}

static void mask_interrupts(int how) {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(how, &signals, NULL);
}

static void *run_on_new_stack(void *unused) {
  mask_interrupts(SIG_UNBLOCK);
  start_once();
  gic_system_exit(0);
  return unused;
}

// The program runs in a thread, because that is the portable way to a stack of a known size.
// A C program that calls the exports may have a `main` of its own.
__attribute__((weak)) int main(int count, char **arguments) {
  (void)count;
  program_arguments = arguments;
  earlier_cpu_time = gic_system_cpu_time();
  if (GIC_IMAGE) receive_descriptors();
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  // Only the program's thread takes the signal, and none does if a shell has set it to be ignored.
  mask_interrupts(SIG_BLOCK);
  struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESETHAND | SA_NODEFER};
  struct sigaction inherited;
  if (sigaction(SIGINT, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) sigaction(SIGINT, &action, NULL);
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) ||
      pthread_attr_setstacksize(&attributes, (STACK_BUDGET + SPARE_STACK_BYTES) & -(word)(64 << 10)) ||
      pthread_create(&thread, &attributes, run_on_new_stack, NULL)) {
    report(TEXT("cannot allocate the program's stack\n"));
    return 251;
  }
  return pthread_join(thread, NULL);
}
