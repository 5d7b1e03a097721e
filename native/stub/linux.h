/*
 * The little of Linux's ABI that the stub uses. It has no C library, so that it is a few kilobytes,
 * runs on any distribution, and can be cross-compiled without a sysroot.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef unsigned char u8;
typedef unsigned int u32;
typedef unsigned long u64;

#if defined(__x86_64__)
#define NUMBER(x86_64, aarch64) x86_64
#elif defined(__aarch64__)
#define NUMBER(x86_64, aarch64) aarch64
#else
#error "the stub is for x86-64 and arm64"
#endif

enum {
	SYS_bpf = NUMBER(321, 280),
	SYS_capget = NUMBER(125, 90),
	SYS_capset = NUMBER(126, 91),
	SYS_clone = NUMBER(56, 220),
	SYS_close = NUMBER(3, 57),
	SYS_dup3 = NUMBER(292, 24),
	SYS_execve = NUMBER(59, 221),
	SYS_exit_group = NUMBER(231, 94),
	SYS_ftruncate = NUMBER(77, 46),
	SYS_getpid = NUMBER(39, 172),
	SYS_getppid = NUMBER(110, 173),
	SYS_ioctl = NUMBER(16, 29),
	SYS_ioperm = NUMBER(173, -1),
	SYS_kill = NUMBER(62, 129),
	SYS_lseek = NUMBER(8, 62),
	SYS_madvise = NUMBER(28, 233),
	SYS_memfd_create = NUMBER(319, 279),
	SYS_mkdirat = NUMBER(258, 34),
	SYS_mknodat = NUMBER(259, 33),
	SYS_mlock = NUMBER(149, 228),
	SYS_mmap = NUMBER(9, 222),
	SYS_mount = NUMBER(165, 40),
	SYS_munmap = NUMBER(11, 215),
	SYS_openat = NUMBER(257, 56),
	SYS_ppoll = NUMBER(271, 73),
	SYS_prctl = NUMBER(157, 167),
	SYS_prlimit64 = NUMBER(302, 261),
	SYS_read = NUMBER(0, 63),
	SYS_sendto = NUMBER(44, 206),
	SYS_setitimer = NUMBER(38, 103),
	SYS_socketpair = NUMBER(53, 199),
	SYS_wait4 = NUMBER(61, 260),
	SYS_write = NUMBER(1, 64),
};

enum { EINTR = 4, EAGAIN = 11, ENOSYS = 38, EPROTO = 71, MAX_ERRNO = 4095 };
enum { STDIN, STDOUT, STDERR };
enum { AT_FDCWD = -100, O_RDONLY = 0, O_WRONLY = 1, O_RDWR = 2, O_NOCTTY = 0400, O_NONBLOCK = 04000 };
enum { PROT_READ_WRITE = 3, MAP_SHARED = 1, MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022 };
enum { MAP_FIXED = 0x10, MAP_FIXED_NOREPLACE = 0x100000 };
enum { POLLIN = 1 };

struct pollfd {
	int fd;
	short events, revents;
};

/* Returns the call's result, or a negative errno. */
long system_call(long number, long a, long b, long c, long d, long e, long f);

#define SYS_PADDED(name, a, b, c, d, e, f, ...) \
	system_call(SYS_##name, (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f))
#define SYS(...) SYS_PADDED(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)

static inline bool failed(long result)
{
	return result < 0 && result >= -MAX_ERRNO;
}

static inline u64 smaller(u64 a, u64 b)
{
	return a < b ? a : b;
}

_Noreturn void quit(int status);

/* Returns a result that is not a failure; otherwise says what could not be done, and quits. */
long must(long result, const char *action);

/* Quits if the reader has gone. */
void write_all(int fd, const void *data, u64 size);

/* The length of a string that starts on a word boundary, or the limit if it is longer. */
u64 text_length(const u8 *text, u64 limit);

/* Compilers assume that these exist. */
void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int value, size_t size);
