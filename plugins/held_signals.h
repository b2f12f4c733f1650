/* The signal handlers of Singular and GP may leave by longjmp, which must not cross a running solver. So a plugin
   holds the signals back, cancels the solver when one is waiting, and lets the host have it afterwards. */
#ifndef RECURRA_HELD_SIGNALS_H
#define RECURRA_HELD_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

static const int held_signals[] = {SIGINT, SIGALRM};

static inline void hold_signals(sigset_t *before) {
    sigset_t held;
    sigemptyset(&held);
    for (unsigned i = 0; i < sizeof held_signals / sizeof *held_signals; i++) sigaddset(&held, held_signals[i]);
    pthread_sigmask(SIG_BLOCK, &held, before);
}

/* Whether release_signals would deliver one. */
static inline bool signal_is_waiting(void *before) {
    sigset_t waiting;
    sigpending(&waiting);
    for (unsigned i = 0; i < sizeof held_signals / sizeof *held_signals; i++)
        if (sigismember(&waiting, held_signals[i]) && !sigismember((sigset_t *)before, held_signals[i])) return true;
    return false;
}

static inline void release_signals(const sigset_t *before) { pthread_sigmask(SIG_SETMASK, before, NULL); }

#endif
