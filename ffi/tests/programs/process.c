/* What a host may do around the library: call it from many threads, fork meanwhile, and unload it. */
#define _POSIX_C_SOURCE 200809L
#include <assert.h>
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 6, TERMS = 60000, SIGNALS = 32 };
static char request[2 * TERMS + 200], expected[100];
static const char *(*run)(const char *);
static pthread_barrier_t unloaded;

static void *load(void) {
    void *library = dlopen(LIBRARY, RTLD_NOW);
    assert(library);
    *(void **)&run = dlsym(library, "recurra_run_borrowed");
    return library;
}

/* Large enough to start worker threads. */
static void solve(void) {
    assert(strstr(run("{"), "\"input\""));
    assert(!strcmp(run(request), expected));
}

/* It ends, and runs the library's thread-local destructors, only after the unloading. */
static void *caller(void *unused) {
    solve();
    pthread_barrier_wait(&unloaded);
    pthread_barrier_wait(&unloaded);
    return unused;
}

static void solve_in_a_child(void) {
    int status;
    const pid_t child = fork();
    if (!child) {
        alarm(120);
        solve();
        _exit(0);
    }
    assert(waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    struct sigaction before[SIGNALS] = {0}, after = {0};
    pthread_t threads[THREADS];
    char *end = request + sprintf(request,
                                  "{\"task\":\"sequence\",\"field\":\"GF(65537)\",\"threads\":3,\"want\":[\"linear_"
                                  "complexity\"],\"sequences\":[[");
    for (int i = 0; i < TERMS; i++) *end++ = '0' + rand() % 10, *end++ = ',';
    strcpy(end - 1, "]]}");
    sprintf(expected, "{\"linear_complexity\":%d}", TERMS / 2);
    for (int signal = 1; signal < SIGNALS; signal++) sigaction(signal, NULL, &before[signal]);

    for (int round = 0; round < 2; round++) {
        void *library = load();
        pthread_barrier_init(&unloaded, NULL, THREADS + 1);
        for (int i = 0; i < THREADS; i++) assert(!pthread_create(&threads[i], NULL, caller, NULL));
        solve_in_a_child();
        pthread_barrier_wait(&unloaded);
        solve_in_a_child();
        assert(!dlclose(library));
        pthread_barrier_wait(&unloaded);
        for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
        pthread_barrier_destroy(&unloaded);
    }

    for (int signal = 1; signal < SIGNALS; signal++)
        assert(!sigaction(signal, NULL, &after) && after.sa_handler == before[signal].sa_handler);
    return puts("finished") < 0;
}
