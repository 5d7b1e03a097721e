/* What a C library would provide. Loops go by words, as an emulator charges by the instruction. */
#include "linux.h"

typedef u64 __attribute__((may_alias, aligned(1))) word;

/* Keeps a compiler from turning a loop into a call of the function that it is in. */
#define OPAQUE() __asm__ volatile("" ::: "memory")

#if defined(__x86_64__)
__asm__(".text\n.globl _start\n_start: mov %rsp, %rdi; and $-16, %rsp; call start\n");
#else
__asm__(".text\n.globl _start\n_start: mov x0, sp; bl start\n");
#endif

void quit(int status)
{
	for (;;)
		SYS(exit_group, status);
}

static void complain(const char *text)
{
	u64 length = 0;

	while (text[length])
		length++;
	SYS(write, STDERR, text, length);
}

long must(long result, const char *action)
{
	char digits[] = "0000\n";
	char *first = digits + 4;

	if (!failed(result))
		return result;
	for (long left = -result; left; left /= 10)
		*--first = (char)('0' + left % 10);
	complain("bpftwin stub: cannot ");
	complain(action);
	complain(": errno ");
	complain(first);
	quit(1);
}

void write_all(int fd, const void *data, u64 size)
{
	for (u64 done = 0; done < size;) {
		long count = SYS(write, fd, (const u8 *)data + done, size - done);

		if (count != -EINTR)
			done += must(count, "reply");
	}
}

u64 text_length(const u8 *text, u64 limit)
{
	const u64 ones = 0x0101010101010101;
	u64 length = 0;

	for (; length + sizeof(word) <= limit; length += sizeof(word)) {
		u64 bytes = *(const word *)(text + length);

		if ((bytes - ones) & ~bytes & ones << 7)
			break;
	}
	while (length < limit && text[length])
		length++;
	return length;
}

void *memcpy(void *to, const void *from, size_t size)
{
	size_t done = 0;

	for (; done + 4 * sizeof(word) <= size; done += 4 * sizeof(word)) {
		word *into = (word *)((u8 *)to + done);
		const word *source = (const word *)((const u8 *)from + done);

		into[0] = source[0];
		into[1] = source[1];
		into[2] = source[2];
		into[3] = source[3];
		OPAQUE();
	}
	for (; done < size; done++) {
		((u8 *)to)[done] = ((const u8 *)from)[done];
		OPAQUE();
	}
	return to;
}

void *memset(void *to, int value, size_t size)
{
	for (size_t done = 0; done < size; done++) {
		((u8 *)to)[done] = (u8)value;
		OPAQUE();
	}
	return to;
}
