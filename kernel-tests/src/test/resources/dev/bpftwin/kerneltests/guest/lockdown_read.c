// Reads the kernel's memory, which the lockdown confidentiality forbids.
#include "guest.h"

static long (*probe_read)(void *, u32, const void *) = (void *)4;
static void *(*current_task)(void) = (void *)35;

SEC("kprobe/do_exit")
int peek(void *ctx)
{
    u64 word;

    probe_read(&word, sizeof(word), current_task());
    return word == 1;
}
