/* Reports each file that one process opens. */
#include "../bpf.h"

/* Set before the load: the process, as its own PID namespace numbers it. */
const volatile u32 process;
const volatile u64 namespace_device, namespace_inode;

/* The events that found the ring buffer full. */
u64 lost;

struct event {
    u32 thread;
    char path[508];
};

struct {
    MAP_NUMBER(type, MAP_RINGBUF);
    MAP_NUMBER(max_entries, 1 << 18);
} events SEC(".maps");

/* The loader moves the member to where the running kernel has it. */
struct path {
    void *mnt, *dentry;
};
struct file {
    struct path f_path;
} __attribute__((preserve_access_index));

struct ids {
    u32 thread, process;
};

static long (*const bpf_get_ns_current_pid_tgid)(u64 device, u64 inode, struct ids *ids, u32 size) = (void *)120;
static long (*const bpf_d_path)(struct path *path, char *to, u32 size) = (void *)147;

SEC("fentry/security_file_open")
int on_open(struct file **arguments)
{
    struct ids ids;
    if (bpf_get_ns_current_pid_tgid(namespace_device, namespace_inode, &ids, sizeof(ids)) || ids.process != process)
        return 0;

    struct event *event = bpf_ringbuf_reserve(&events, sizeof(*event), 0);
    if (!event) {
        __sync_fetch_and_add(&lost, 1);
        return 0;
    }
    event->thread = ids.thread;
    if (bpf_d_path(&arguments[0]->f_path, event->path, sizeof(event->path)) < 0)
        event->path[0] = 0;
    bpf_ringbuf_submit(event, 0);
    return 0;
}

/* The kernel runs a tracing program only if this names a licence that is compatible with its own. */
char LICENSE[] SEC("license") = "Dual BSD/GPL";
