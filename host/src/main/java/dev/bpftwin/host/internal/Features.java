package dev.bpftwin.host.internal;

import dev.bpftwin.bridge.internal.HostAccess;
import dev.bpftwin.bridge.internal.HostFiles;
import dev.bpftwin.btf.BtfBuilder;
import dev.bpftwin.btf.BtfType;
import dev.bpftwin.host.Support;
import dev.bpftwin.insn.Helper;
import dev.bpftwin.insn.Instruction;
import dev.bpftwin.insn.Opcodes;
import dev.bpftwin.kernel.AttachType;
import dev.bpftwin.kernel.Capability;
import dev.bpftwin.kernel.Errno;
import dev.bpftwin.kernel.LogRequest;
import dev.bpftwin.kernel.MapCreate;
import dev.bpftwin.kernel.MapType;
import dev.bpftwin.kernel.Outcome;
import dev.bpftwin.kernel.ProgramLoad;
import dev.bpftwin.kernel.ProgramType;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Asks a kernel what it has, by giving it the smallest thing that needs a feature. */
public record Features(Linux linux) {
    /** How the verifier's releases say that a helper is not on offer. */
    static final Pattern NO_SUCH_HELPER = Pattern.compile("invalid func |unknown func |cannot use helper ");

    private static final Instruction EXIT = new Instruction(Opcodes.JMP | Opcodes.EXIT, 0, 0, 0, 0);
    private static final Instruction CLEAR_R0 = new Instruction(Opcodes.ALU64 | Opcodes.MOV, 0, 0, 0, 0);

    /** An unknown type is refused before the verifier runs, so any log at all means that the type is known. */
    public Support of(ProgramType type) {
        try (Outcome outcome = load(type, List.of(CLEAR_R0, EXIT))) {
            return outcome.log().text().isEmpty() ? byErrno(outcome.errno()) : Support.YES;
        }
    }

    public Support of(ProgramType type, Helper helper) {
        Instruction call = new Instruction(Opcodes.JMP | Opcodes.CALL, 0, 0, 0, helper.number());
        try (Outcome outcome = load(type, List.of(call, CLEAR_R0, EXIT))) {
            String log = outcome.log().text();
            if (outcome.errno() == 0 || log.isEmpty()) {
                return byErrno(outcome.errno());
            }
            if (NO_SUCH_HELPER.matcher(log).find()) {
                // The words are the same for a helper that is withheld from this process.
                return mayTrace() ? Support.NO : Support.UNKNOWN;
            }
            // A complaint about the arguments comes after the call; one about a missing attach target, before.
            return log.contains("(85) call") ? Support.YES : Support.UNKNOWN;
        }
    }

    static Set<Capability> capabilities() {
        return HostAccess.capabilities(HostFiles::read);
    }

    /** Tells whether the verifier treats this process as fully privileged. */
    static boolean mayTrace() {
        Set<Capability> held = capabilities();
        return held.contains(Capability.SYS_ADMIN) || held.containsAll(Set.of(Capability.BPF, Capability.PERFMON));
    }

    private Outcome load(ProgramType type, List<Instruction> code) {
        AttachType attach = switch (type) {
            case CGROUP_SOCK_ADDR -> AttachType.CGROUP_INET4_CONNECT;
            case CGROUP_SOCKOPT -> AttachType.CGROUP_GETSOCKOPT;
            case SK_LOOKUP -> AttachType.SK_LOOKUP;
            case NETFILTER -> AttachType.NETFILTER;
            case TRACING -> AttachType.TRACE_FENTRY;
            case LSM -> AttachType.LSM_MAC;
            default -> AttachType.CGROUP_INET_INGRESS;
        };
        return linux.kernel()
                .loadProgram(ProgramLoad.builder(type, code)
                        .license("GPL")
                        .expectedAttachType(attach.number())
                        .flags(type == ProgramType.SYSCALL ? ProgramLoad.SLEEPABLE : 0)
                        .log(LogRequest.level(LogRequest.BASIC))
                        .build());
    }

    public Support of(MapType type) {
        MapCreate.Builder map = smallest(type);
        return switch (type) {
            case ARRAY_OF_MAPS, HASH_OF_MAPS -> {
                try (Outcome inner =
                        linux.kernel().createMap(smallest(MapType.HASH).build())) {
                    yield inner.errno() == 0 ? create(map.innerMap(inner.descriptor())) : Support.UNKNOWN;
                }
            }
            case SK_STORAGE, INODE_STORAGE, TASK_STORAGE, CGRP_STORAGE -> {
                BtfBuilder types = new BtfBuilder();
                int integer = types.add(new BtfType.Int("int", Integer.BYTES, BtfType.Int.SIGNED, 0, Integer.SIZE));
                map.btfKeyTypeId(integer).btfValueTypeId(integer).maxEntries(0).flags(MapCreate.NO_PREALLOC);
                try (Outcome btf = linux.kernel().loadBtf(types.bytes(ByteOrder.nativeOrder()), LogRequest.NONE)) {
                    yield btf.errno() == 0 ? create(map.btf(btf.descriptor())) : Support.UNKNOWN;
                }
            }
            case STRUCT_OPS -> {
                // No table has this type, and only a kernel with struct_ops goes looking for it.
                try (Outcome outcome =
                        linux.kernel().createMap(map.kernelValueTypeId(1).build())) {
                    yield outcome.errno() == Errno.ENOTSUPP ? Support.YES : byErrno(outcome.errno());
                }
            }
            default -> create(map);
        };
    }

    private MapCreate.Builder smallest(MapType type) {
        MapCreate.Builder map =
                MapCreate.builder(type.number()).keySize(4).valueSize(4).maxEntries(1);
        return switch (type) {
            case STACK_TRACE -> map.valueSize(8);
            case LPM_TRIE -> map.keySize(8).flags(MapCreate.NO_PREALLOC);
            case RHASH -> map.flags(MapCreate.NO_PREALLOC);
            case CGROUP_STORAGE, PERCPU_CGROUP_STORAGE -> map.keySize(8).maxEntries(0);
            case QUEUE, STACK, BLOOM_FILTER -> map.keySize(0);
            case RINGBUF, USER_RINGBUF -> map.keySize(0).valueSize(0).maxEntries(linux.pageSize());
            case ARENA -> map.keySize(0).valueSize(0).flags(MapCreate.MMAPABLE);
            case INSN_ARRAY -> map.valueSize(16);
            default -> map;
        };
    }

    private Support create(MapCreate.Builder map) {
        try (Outcome outcome = linux.kernel().createMap(map.build())) {
            return byErrno(outcome.errno());
        }
    }

    private static Support byErrno(int errno) {
        return switch (errno) {
            case 0 -> Support.YES;
            case Errno.EINVAL, Errno.E2BIG, Errno.EOPNOTSUPP, Errno.ENOTSUPP -> Support.NO;
            default -> Support.UNKNOWN;
        };
    }
}
