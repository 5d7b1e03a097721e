/*
 * The memory that a guest shares with its relay: a ring of bytes each way. It is an ivshmem-plain
 * device, which needs no driver, where virtio is often a module. That device has no interrupts, so
 * each side wakes the other with a byte on the second serial port, the bell.
 *
 * A kernel in lockdown maps no device for a process. Such a guest keeps the rings in its own RAM,
 * all of which the relay can reach, and starts by sending a struct page_list over the bell.
 */
#pragma once

#include "linux.h"

enum { RING_BYTES = 1 << 20, SHARED_BYTES = 4 << 20 };

struct ring {
	/* Counts of all the bytes so far. Each side changes one. */
	_Alignas(64) u64 written;
	_Alignas(64) u64 read;
	_Alignas(64) u8 bytes[RING_BYTES];
};

struct shared {
	struct ring requests, replies;
	/* The bell costs the guest an interrupt, so it is rung only while this is set. */
	u64 guest_sleeps;
};

_Static_assert(sizeof(struct shared) <= SHARED_BYTES, "the rings fit the device");

/* The guest's RAM is as large as Qemu.java makes it, and lies below the hole for devices. */
#define RAM_BYTES (3UL << 30)
enum { PAGE_BYTES = 4096, SHARED_PAGES = (sizeof(struct shared) + PAGE_BYTES - 1) / PAGE_BYTES };

struct page_list {
	u32 frames[SHARED_PAGES];
};

/* Plain moves and fences, since a locked instruction on device memory may stall the whole bus. */
static inline u64 load(const u64 *counter)
{
	return __atomic_load_n(counter, __ATOMIC_ACQUIRE);
}

static inline void store(u64 *counter, u64 value)
{
	__atomic_store_n(counter, value, __ATOMIC_RELEASE);
}

static inline void fence(void)
{
	__atomic_thread_fence(__ATOMIC_SEQ_CST);
}

/* A stretch of a ring that does not wrap. It stays inside whatever the other side has written. */
struct span {
	u8 *bytes;
	u64 size;
};

static inline struct span ring_span(struct ring *ring, u64 position, u64 size)
{
	u64 start = position % RING_BYTES;

	return (struct span){ring->bytes + start, smaller(size, RING_BYTES - start)};
}

static inline struct span readable(struct ring *ring)
{
	u64 read = load(&ring->read);

	return ring_span(ring, read, load(&ring->written) - read);
}

static inline struct span writable(struct ring *ring)
{
	u64 written = load(&ring->written);

	return ring_span(ring, written, RING_BYTES - (written - load(&ring->read)));
}

static inline void advance(u64 *counter, u64 size)
{
	store(counter, load(counter) + size);
}
