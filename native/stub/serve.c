/*
 * The protocol. StubMachine.java is the other end, and ships with its own stub, so it has no versions.
 *
 * Every number is 64 bits, little-endian. A piece is a length and that many bytes. The stub starts
 * with GREETING and a piece that names its architecture. A request is an operation and its
 * arguments; a reply starts with a result, negative for an errno.
 *
 *   BPF         command, memory size, block count; for each block, struct block and its input
 *               -> result; a piece for each block that has output. Block 0 is bpf_attr.
 *   CLOSE       descriptor; no reply
 *   FILL_ARENA  descriptor, address, size, offset, piece -> result
 *   READ_FILE   piece with the path -> pieces up to an empty one; result
 *   KEEP_CAPS   mask -> result
 *   SYSTEM_CALL as BPF, with the call's number for the command. Block 0 holds the six arguments.
 *               Only a VM's init performs it; elsewhere the result is ENOSYS.
 */
#include "stub.h"

#define GREETING "\nbpftwin stub\n"

enum operation { BPF = 1, CLOSE, FILL_ARENA, READ_FILE, KEEP_CAPS, SYSTEM_CALL };
enum output { NOTHING, EVERYTHING, UP_TO_NUL };
enum { MAX_BLOCKS = 16, USUAL_MEMORY_BYTES = 48 << 20, PATH_BYTES = 4096 };
enum { RLIMIT_NOFILE = 7, RLIMIT_MEMLOCK = 8, CAPABILITY_VERSION_3 = 0x20080522 };

/* A part of a call's memory. Its address is written at `pointer`, unless it is the first. */
struct block {
	u64 start, pointer, capacity, output, input_size;
};

static const struct channel *client;
static u64 patience;
static enum machine ownership;
static u64 kept_capabilities = ~0UL;

static u64 receive_number(void)
{
	u64 number;

	client->receive(&number, sizeof(number));
	return number;
}

static void send_number(u64 number)
{
	client->send(&number, sizeof(number));
}

static void send_piece(const void *data, u64 size)
{
	send_number(size);
	client->send(data, size);
}

static void expect(bool well_formed)
{
	must(well_formed ? 0 : -EPROTO, "understand the request");
}

static bool within(u64 start, u64 size, u64 total)
{
	return start <= total && size <= total - start;
}

static u8 *reserve(u64 size)
{
	return (u8 *)must(SYS(mmap, 0, size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1), "reserve memory");
}

/* A client that gives up cannot end a process on another machine, so SIGALRM does. */
static void set_alarm(u64 seconds)
{
	u64 timer[] = {0, 0, seconds, 0};

	if (patience)
		SYS(setitimer, 0, timer);
}

static long invoke(enum operation operation, u64 number, const u8 *first_block, u64 size)
{
	long arguments[6];

	if (operation == BPF)
		return SYS(bpf, number, first_block, size);
	if (ownership != OWN)
		return -ENOSYS;
	expect(size >= sizeof(arguments));
	memcpy(arguments, first_block, sizeof(arguments));
	return system_call(number, arguments[0], arguments[1], arguments[2], arguments[3], arguments[4], arguments[5]);
}

static void perform_call(enum operation operation)
{
	static u8 *usual_memory;
	struct block blocks[MAX_BLOCKS];
	u64 command = receive_number(), size = receive_number(), count = receive_number();
	u8 *memory;

	expect(count >= 1 && count <= MAX_BLOCKS);
	if (!usual_memory)
		usual_memory = reserve(USUAL_MEMORY_BYTES);
	memory = size <= USUAL_MEMORY_BYTES ? usual_memory : reserve(size);
	for (struct block *block = blocks; block < blocks + count; block++) {
		u8 *address;

		client->receive(block, sizeof(*block));
		expect(within(block->start, block->capacity, size) && block->input_size <= block->capacity);
		address = memory + block->start;
		client->receive(address, block->input_size);
		if (block != blocks) {
			expect(within(block->pointer, sizeof(address), size));
			memcpy(memory + block->pointer, &address, sizeof(address));
		}
	}
	set_alarm(patience);
	send_number(invoke(operation, command, memory + blocks[0].start, blocks[0].capacity));
	set_alarm(0);
	for (struct block *block = blocks; block < blocks + count; block++) {
		const u8 *data = memory + block->start;

		if (block->output != NOTHING)
			send_piece(data, block->output == UP_TO_NUL ? text_length(data, block->capacity) : block->capacity);
	}
	if (memory != usual_memory)
		SYS(munmap, memory, size);
}

static void fill_arena(void)
{
	u64 fd = receive_number(), address = receive_number(), size = receive_number();
	u64 offset = receive_number(), length = receive_number();
	long mapped = SYS(mmap, address, size, PROT_READ_WRITE, MAP_SHARED | (address ? MAP_FIXED_NOREPLACE : 0), fd);
	u8 ignored;

	expect(within(offset, length, size));
	if (failed(mapped)) {
		while (length--)
			client->receive(&ignored, 1);
		send_number(mapped);
		return;
	}
	client->receive((u8 *)mapped + offset, length);
	SYS(munmap, mapped, size);
	send_number(0);
}

/* bpf() looks at the effective set alone, so the permitted one is kept for reading files. */
static long use_capabilities(u64 mask)
{
	u32 header[] = {CAPABILITY_VERSION_3, 0};
	struct {
		u32 effective, permitted, inheritable;
	} sets[2];

	must(SYS(capget, header, sets), "read capabilities");
	sets[0].effective = sets[0].permitted & (u32)mask;
	sets[1].effective = sets[1].permitted & (u32)(mask >> 32);
	return SYS(capset, header, sets);
}

static void read_file(void)
{
	static u8 chunk[1 << 16];
	char path[PATH_BYTES];
	u64 length = receive_number();
	long fd, result;
	bool dropped = ~kept_capabilities;

	expect(length < sizeof(path));
	client->receive(path, length);
	path[length] = '\0';
	if (dropped)
		use_capabilities(~0UL);
	result = fd = SYS(openat, AT_FDCWD, path, O_RDONLY | O_NOCTTY);
	if (fd >= 0) {
		while ((result = SYS(read, fd, chunk, sizeof(chunk))) > 0)
			send_piece(chunk, result);
		SYS(close, fd);
	}
	if (dropped)
		must(use_capabilities(kept_capabilities), "drop capabilities");
	send_number(0);
	send_number(result);
}

/* Raises a limit to `wanted`, or without the privilege for that, as far as is allowed. */
static void raise_limit(int resource, u64 wanted)
{
	u64 limit[] = {wanted, wanted};

	if (SYS(prlimit64, 0, resource, limit) && !SYS(prlimit64, 0, resource, 0, limit)) {
		limit[0] = limit[1];
		SYS(prlimit64, 0, resource, limit);
	}
}

static void greet(void)
{
	static const char architecture[] = NUMBER("x86_64", "aarch64");

	client->send(GREETING, sizeof(GREETING) - 1);
	send_piece(architecture, sizeof(architecture) - 1);
	client->flush();
}

void serve(const struct channel *channel, u64 patience_seconds, enum machine machine)
{
	client = channel;
	patience = patience_seconds;
	ownership = machine;
	raise_limit(RLIMIT_MEMLOCK, ~0UL);
	raise_limit(RLIMIT_NOFILE, 1 << 20);
	greet();
	for (;;) {
		switch (receive_number()) {
		case BPF:
			perform_call(BPF);
			break;
		case SYSTEM_CALL:
			perform_call(SYSTEM_CALL);
			break;
		case CLOSE:
			SYS(close, receive_number());
			continue;
		case FILL_ARENA:
			fill_arena();
			break;
		case READ_FILE:
			read_file();
			break;
		case KEEP_CAPS:
			kept_capabilities = receive_number();
			send_number(use_capabilities(kept_capabilities));
			break;
		default:
			expect(false);
		}
		client->flush();
	}
}
