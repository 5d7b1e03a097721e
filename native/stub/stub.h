/* The stub's three roles. main.c says when each is taken. */
#pragma once

#include "linux.h"

/* A stream to the client. Each function quits when the client has gone. */
struct channel {
	void (*receive)(void *into, u64 size);
	void (*send)(const void *data, u64 size);
	void (*flush)(void);
};

extern const struct channel standard_streams;

/* Answers requests. If a bpf() call lasts patience_seconds (0: for ever), the process ends. */
_Noreturn void serve(const struct channel *channel, u64 patience_seconds);

/* Sets up a VM that has nothing but the stub, and serves through the rings. */
_Noreturn void run_guest(void);

/* Starts QEMU, and joins the standard streams to the rings of its guest. */
_Noreturn void run_relay(char **command, char **environment);
