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

/* Where the rings are; see rings.h. */
enum ring_place { IN_DEVICE, IN_RAM };

/* A machine that is not a VM of ours gets nothing but bpf() calls and file reads. */
enum machine { BORROWED, OWN };

/* Answers requests. If a call lasts patience_seconds (0: for ever), the process ends. */
_Noreturn void serve(const struct channel *channel, u64 patience_seconds, enum machine machine);

/* Sets up a VM that has nothing but the stub, and serves through the rings. */
_Noreturn void run_guest(enum ring_place place);

/* Starts QEMU, and joins the standard streams to the rings of its guest. */
_Noreturn void run_relay(enum ring_place place, char **command, char **environment);
