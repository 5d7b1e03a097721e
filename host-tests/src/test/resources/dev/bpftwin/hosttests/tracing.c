/* One program for each kind of tracing link. All of them fire on mkdir(). */
#include "common.h"

u64 hits, cookie;

#define COUNTER(section, name) SEC("?" section) int name(void *ctx) { COUNT(hits); return 0; }

COUNTER("tp/syscalls/sys_enter_mkdir", tracepoint)
COUNTER("kprobe/security_path_mkdir", kprobe)
COUNTER("kretprobe/security_path_mkdir", kretprobe)
COUNTER("ksyscall/mkdir", ksyscall)
COUNTER("uprobe", uprobe)
COUNTER("uretprobe//lib/x86_64-linux-gnu/libc.so.6:mkdir", uretprobe)
COUNTER("fentry/security_path_mkdir", fentry)
COUNTER("fexit/security_path_mkdir", fexit)

enum { SYS_MKDIR = 83, EXDEV = 18 };

#define ON_MKDIR(section, name) \
    SEC("?" section) int name(u64 *arguments) { if (arguments[1] == SYS_MKDIR) COUNT(hits); return 0; }

ON_MKDIR("raw_tp/sys_enter", raw_tracepoint)
ON_MKDIR("tp_btf/sys_enter", btf_tracepoint)

SEC("?lsm/path_mkdir") int lsm(void *ctx) { return -EXDEV; }
SEC("?fmod_ret/security_path_mkdir") int modify_return(void *ctx) { return -EXDEV; }

SEC("?kprobe/security_path_mkdir") int kprobe_cookie(void *ctx) { cookie = bpf_get_attach_cookie(ctx); return 0; }
SEC("?fentry/security_path_mkdir") int fentry_cookie(void *ctx) { cookie = bpf_get_attach_cookie(ctx); return 0; }

struct task_struct { int pid, tgid; } __attribute__((preserve_access_index));
struct meta { void *seq; };
struct task_context { struct meta *meta; struct task_struct *task; };
struct element_context { struct meta *meta; void *map; u32 *key; u64 *value; };

SEC("?iter/task")
int tasks(struct task_context *ctx)
{
    struct task_struct *task = ctx->task;
    if (task) {
        int ids[] = {task->tgid, task->pid};
        bpf_seq_write(ctx->meta->seq, ids, sizeof(ids));
    }
    return 0;
}

struct { MAP_NUMBER(type, MAP_HASH); MAP_NUMBER(max_entries, 8); MAP_TYPE(key, u32); MAP_TYPE(value, u64); } table SEC(".maps");

SEC("?iter/bpf_map_elem")
int elements(struct element_context *ctx)
{
    u64 *value = ctx->value;
    if (value)
        bpf_seq_write(ctx->meta->seq, value, sizeof(*value));
    return 0;
}
