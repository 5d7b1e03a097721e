/*
 * The stub performs bpf() calls and file reads for a JVM somewhere else.
 *
 *   stub serve SECONDS       over stdin and stdout: for ssh and containers
 *   stub guest               as a VM's init, over shared memory
 *   stub relay QEMU ARG...   on the VM's host: makes that guest look like "stub serve"
 *
 * The roles locked-guest and locked-relay do the same for a kernel in lockdown.
 */
#include "stub.h"

static bool equal(const char *a, const char *b)
{
	for (; *a == *b; a++, b++)
		if (!*a)
			return true;
	return false;
}

static u64 parse_number(const char *text)
{
	u64 value = 0;

	for (; *text >= '0' && *text <= '9'; text++)
		value = value * 10 + (u64)(*text - '0');
	return value;
}

/* Called by _start with the initial stack: the argument count, the arguments, the environment. */
__attribute__((used)) _Noreturn void start(long *stack)
{
	static const char usage[] = "usage: stub serve SECONDS | stub relay QEMU ARG...\n";
	long count = stack[0];
	char **arguments = (char **)(stack + 1);

	if (count == 3 && equal(arguments[1], "serve"))
		serve(&standard_streams, parse_number(arguments[2]), BORROWED);
	if (count >= 3 && equal(arguments[1], "relay"))
		run_relay(IN_DEVICE, arguments + 2, arguments + count + 1);
	if (count >= 3 && equal(arguments[1], "locked-relay"))
		run_relay(IN_RAM, arguments + 2, arguments + count + 1);
	/* A kernel hands init the words of its command line that it does not know, and then ours. */
	if (count >= 2 && SYS(getpid) == 1) {
		if (equal(arguments[count - 1], "guest"))
			run_guest(IN_DEVICE);
		if (equal(arguments[count - 1], "locked-guest"))
			run_guest(IN_RAM);
	}
	write_all(STDERR, usage, sizeof(usage) - 1);
	quit(2);
}
