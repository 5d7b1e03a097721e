/*
 * The stub as QEMU's parent. It is what keeps a QEMU from being left behind: it ends QEMU when its
 * stdin closes, as that does however the JVM ends, and the kernel ends QEMU if the relay is killed.
 * The shared memory has no name, so there is no file to leave behind either.
 */
#include "rings.h"
#include "stub.h"

/* Qemu.java names these descriptors on the command line. */
enum { QEMU_MEMORY = 30, QEMU_BELL = 31 };
enum { AF_UNIX = 1, SOCK_STREAM = 1, MSG_DONTWAIT_NOSIGNAL = 0x4040 };
enum { PR_SET_PDEATHSIG = 1, SIGKILL = 9, SIGCHLD = 17 };

static long start_qemu(char **command, char **environment, int memory, const int *bell)
{
	long parent = SYS(getpid);
	long child = must(SYS(clone, SIGCHLD), "start QEMU");

	if (child)
		return child;
	must(SYS(prctl, PR_SET_PDEATHSIG, SIGKILL), "tie QEMU to its parent");
	if (SYS(getppid) != parent)
		quit(1);
	SYS(close, bell[0]);
	must(SYS(dup3, memory, QEMU_MEMORY), "pass the shared memory");
	must(SYS(dup3, bell[1], QEMU_BELL), "pass the bell");
	/* The console goes to stderr, with QEMU's own complaints. */
	must(SYS(dup3, must(SYS(openat, AT_FDCWD, "/dev/null", O_RDONLY), "open /dev/null"), STDIN), "redirect");
	must(SYS(dup3, STDERR, STDOUT), "redirect");
	must(SYS(execve, command[0], command, environment), "run QEMU");
	quit(1);
}

static void wake_guest(struct shared *shared, int bell)
{
	fence();
	if (load(&shared->guest_sleeps))
		SYS(sendto, bell, "", 1, MSG_DONTWAIT_NOSIGNAL);
}

/* Moves bytes until the client or QEMU has gone. */
static void pump(struct shared *shared, int bell)
{
	for (;;) {
		struct span replies = readable(&shared->replies), room = writable(&shared->requests);
		struct pollfd waiting[] = {{STDIN, room.size ? POLLIN : 0, 0}, {bell, POLLIN, 0}};
		u8 rings[64];

		if (replies.size) {
			write_all(STDOUT, replies.bytes, replies.size);
			advance(&shared->replies.read, replies.size);
			/* The guest may sleep for want of room only if the ring was full. */
			fence();
			if (load(&shared->replies.written) - load(&shared->replies.read) + replies.size == RING_BYTES)
				wake_guest(shared, bell);
			continue;
		}
		if (SYS(ppoll, waiting, 2) < 0)
			continue;
		if (waiting[1].revents && SYS(read, bell, rings, sizeof(rings)) <= 0)
			return;
		if (waiting[0].revents) {
			long count = SYS(read, STDIN, room.bytes, room.size);

			if (count <= 0)
				return;
			advance(&shared->requests.written, count);
			wake_guest(shared, bell);
		}
	}
}

/* Lays the pages that the guest lists side by side. Returns false if the client or QEMU goes first. */
static bool gather_pages(u8 *shared, int ram, int bell)
{
	static struct page_list list;

	for (u64 done = 0; done < sizeof(list);) {
		struct pollfd waiting[] = {{STDIN, POLLIN, 0}, {bell, POLLIN, 0}};
		long count;

		if (SYS(ppoll, waiting, 2) < 0)
			continue;
		/* A client says nothing before it is greeted. */
		if (waiting[0].revents || (count = SYS(read, bell, (u8 *)&list + done, sizeof(list) - done)) <= 0)
			return false;
		done += count;
	}
	for (u64 page = 0; page < SHARED_PAGES; page++) {
		u64 offset = (u64)list.frames[page] * PAGE_BYTES;

		must(offset && offset < RAM_BYTES ? 0 : -EPROTO, "find the guest's pages");
		must(SYS(mmap, shared + page * PAGE_BYTES, PAGE_BYTES, PROT_READ_WRITE, MAP_SHARED | MAP_FIXED, ram, offset),
		     "map the guest's pages");
	}
	return true;
}

void run_relay(enum ring_place place, char **command, char **environment)
{
	int memory = must(SYS(memfd_create, "bpftwin"), "create the shared memory");
	int bell[2];
	long shared, qemu;

	must(SYS(ftruncate, memory, place == IN_RAM ? RAM_BYTES : SHARED_BYTES), "size the shared memory");
	shared = must(SYS(mmap, 0, SHARED_BYTES, PROT_READ_WRITE, MAP_SHARED, memory), "map the shared memory");
	must(SYS(socketpair, AF_UNIX, SOCK_STREAM, 0, bell), "create the bell");
	qemu = start_qemu(command, environment, memory, bell);
	SYS(close, bell[1]);
	if (place == IN_DEVICE || gather_pages((u8 *)shared, memory, bell[0]))
		pump((struct shared *)shared, bell[0]);
	SYS(kill, qemu, SIGKILL);
	SYS(wait4, qemu);
	quit(0);
}
