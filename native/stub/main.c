/*
 * The stub performs bpf() calls and file reads for a JVM somewhere else.
 *
 *   stub serve SECONDS       over stdin and stdout: for ssh and containers
 *   stub guest               as a VM's init, over shared memory
 *   stub relay QEMU ARG...   on the VM's host: makes that guest look like "stub serve"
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
		serve(&standard_streams, parse_number(arguments[2]));
	if (count >= 3 && equal(arguments[1], "relay"))
		run_relay(arguments + 2, arguments + count + 1);
	/* A kernel hands init the words of its command line that it does not know, and then ours. */
	if (count >= 2 && equal(arguments[count - 1], "guest") && SYS(getpid) == 1)
		run_guest();
	write_all(STDERR, usage, sizeof(usage) - 1);
	quit(2);
}
