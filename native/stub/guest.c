/* The stub as a VM's init. */
#include "rings.h"
#include "stub.h"

/* Qemu.java puts the device in this slot. */
#define SHARED_MEMORY "/sys/bus/pci/devices/0000:00:05.0/resource2"

enum { BELL_PORT = 0x2f8, BELL_DEVICE = 4 << 8 | 65, CHARACTER_DEVICE = 0020600 };
enum { TCSETS = 0x5402, B1200 = 011, CS8 = 060, CREAD = 0200, CLOCAL = 04000, VMIN = 6 };
enum { MADV_NOHUGEPAGE = 15, SEEK_SET = 0 };
/* Requests come in bursts, and a short wait for the next is cheaper than sleeping. */
enum { SPINS = 10000 };

static struct shared *shared;
static int bell;
static bool owns_bell_port;

static void ring_bell(void)
{
	fence();
#if defined(__x86_64__)
	if (owns_bell_port) {
		__asm__ volatile("outb %b0, %w1" : : "a"(0), "d"(BELL_PORT) : "memory");
		return;
	}
#endif
	SYS(write, bell, "", 1);
}

static struct span await(struct span (*look)(struct ring *), struct ring *ring)
{
	struct span span = look(ring);
	u8 rings[64];

	for (int spin = 0; !span.size && spin < SPINS; spin++)
		span = look(ring);
	while (!span.size) {
		struct pollfd waiting = {bell, POLLIN, 0};
		/* An emulator may leave fences out on one CPU, so do not count on the bell for ever. */
		u64 one_second[] = {1, 0};

		store(&shared->guest_sleeps, true);
		/* The relay may be waiting for the room or the bytes that this side has just made. */
		ring_bell();
		if (!look(ring).size && SYS(ppoll, &waiting, 1, one_second) > 0)
			SYS(read, bell, rings, sizeof(rings));
		store(&shared->guest_sleeps, false);
		span = look(ring);
	}
	return span;
}

static void receive(void *into, u64 size)
{
	for (u64 done = 0, count; done < size; done += count) {
		struct span span = await(readable, &shared->requests);

		count = smaller(size - done, span.size);
		memcpy((u8 *)into + done, span.bytes, count);
		advance(&shared->requests.read, count);
	}
}

static void send(const void *data, u64 size)
{
	for (u64 done = 0, count; done < size; done += count) {
		struct span span = await(writable, &shared->replies);

		count = smaller(size - done, span.size);
		memcpy(span.bytes, (const u8 *)data + done, count);
		advance(&shared->replies.written, count);
	}
}

static void mount(const char *type, const char *folder)
{
	SYS(mkdirat, AT_FDCWD, folder, 0755);
	must(SYS(mount, type, folder, type), "mount /proc and /sys (is the kernel built with them?)");
}

static void open_bell(void)
{
	/* Raw, and slow: at a higher rate the driver has the port wait for more bytes before it interrupts. */
	struct {
		u32 input, output, control, local;
		u8 discipline, characters[19];
	} mode = {.control = B1200 | CS8 | CREAD | CLOCAL, .characters[VMIN] = 1};

	SYS(mknodat, AT_FDCWD, "/bell", CHARACTER_DEVICE, BELL_DEVICE);
	bell = must(SYS(openat, AT_FDCWD, "/bell", O_RDWR | O_NOCTTY | O_NONBLOCK),
		    "open the second serial port (is CONFIG_SERIAL_8250 built in?)");
	must(SYS(ioctl, bell, TCSETS, &mode), "set up the second serial port");
}

static void set_sysctl_to_zero(const char *path)
{
	long fd = SYS(openat, AT_FDCWD, path, O_WRONLY);

	SYS(write, fd, "0", 1);
	SYS(close, fd);
}

static long map_device(void)
{
	long device = must(SYS(openat, AT_FDCWD, SHARED_MEMORY, O_RDWR), "open the shared memory (is CONFIG_PCI set?)");

	return must(SYS(mmap, 0, SHARED_BYTES, PROT_READ_WRITE, MAP_SHARED, device),
		    "map the shared memory (does the kernel lock itself down? then give --lockdown)");
}

/* Returns memory whose pages stay where they are: neither compaction nor a huge page may move them. */
static long pin_pages(void)
{
	const u64 size = SHARED_PAGES * PAGE_BYTES;
	long memory = must(SYS(mmap, 0, size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1), "reserve memory");

	set_sysctl_to_zero("/proc/sys/vm/compact_unevictable_allowed");
	SYS(madvise, memory, size, MADV_NOHUGEPAGE);
	must(SYS(mlock, memory, size), "lock the shared memory");
	return memory;
}

static long share_own_pages(void)
{
	static u64 entries[SHARED_PAGES];
	static struct page_list list;
	long memory = pin_pages();
	long map = must(SYS(openat, AT_FDCWD, "/proc/self/pagemap", O_RDONLY),
			"open the page map (is CONFIG_PROC_PAGE_MONITOR set?)");

	must(SYS(lseek, map, memory / PAGE_BYTES * sizeof(entries[0]), SEEK_SET), "find the shared pages");
	must(SYS(read, map, entries, sizeof(entries)) == sizeof(entries) ? 0 : -EPROTO, "find the shared pages");
	SYS(close, map);
	/* An entry ends with the frame's number, and has its flags at the top. */
	for (u64 page = 0; page < SHARED_PAGES; page++)
		list.frames[page] = (u32)entries[page];
	for (u64 done = 0; done < sizeof(list);) {
		long count = SYS(write, bell, (u8 *)&list + done, sizeof(list) - done);

		if (count != -EAGAIN)
			done += must(count, "list the shared pages");
	}
	return memory;
}

void run_guest(enum ring_place place)
{
	static const struct channel rings = {receive, send, ring_bell};

	mount("proc", "/proc");
	mount("sysfs", "/sys");
	open_bell();
	/* The page list goes through the driver, and a bell that did not could overtake it. */
	owns_bell_port = place == IN_DEVICE && !SYS(ioperm, BELL_PORT, 1, true);
	shared = (void *)(place == IN_DEVICE ? map_device() : share_own_pages());
	/* Distributions forbid it by default, and then there would be nothing to learn without CAP_BPF. */
	set_sysctl_to_zero("/proc/sys/kernel/unprivileged_bpf_disabled");
	serve(&rings, 0, OWN);
}
