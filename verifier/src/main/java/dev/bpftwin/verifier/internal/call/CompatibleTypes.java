package dev.bpftwin.verifier.internal.call;

import static dev.bpftwin.verifier.internal.profile.Behaviour.CALLBACKS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.CONTEXTS_AT_OFFSETS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_EXCHANGE_IN_NODES;
import static dev.bpftwin.verifier.internal.profile.Behaviour.KPTR_EXCHANGE_IN_OBJECTS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.MEMORY_AS_MAP_KEY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.OBJECTS_AS_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.PERCPU_KPTRS;
import static dev.bpftwin.verifier.internal.profile.Behaviour.READ_ONLY_MEMORY;
import static dev.bpftwin.verifier.internal.profile.Behaviour.RINGBUF_RECORDS_ARE_TYPED;
import static dev.bpftwin.verifier.internal.profile.Behaviour.TRUSTED_POINTERS;
import static dev.bpftwin.verifier.internal.type.Qualifier.ALLOCATED;
import static dev.bpftwin.verifier.internal.type.Qualifier.NON_OWNING;
import static dev.bpftwin.verifier.internal.type.Qualifier.PERCPU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RCU;
import static dev.bpftwin.verifier.internal.type.Qualifier.RINGBUF;
import static dev.bpftwin.verifier.internal.type.Qualifier.TRUSTED;

import dev.bpftwin.verifier.internal.contract.Argument;
import dev.bpftwin.verifier.internal.profile.Feature;
import dev.bpftwin.verifier.internal.profile.Profile;
import dev.bpftwin.verifier.internal.type.Qualifier;
import dev.bpftwin.verifier.internal.type.Qualifiers;
import dev.bpftwin.verifier.internal.type.Region;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The pointer types that each kind of helper argument takes, in the order in which a complaint lists them. It stands
 * for the kernel's {@code compatible_reg_types}.
 */
final class CompatibleTypes {
    private final Map<Argument.Kind, List<Type>> types = new EnumMap<>(Argument.Kind.class);

    record Type(Region region, Qualifiers qualifiers) {}

    CompatibleTypes(Profile profile) {
        Region[] basic = profile.has(CALLBACKS)
                ? new Region[] {Region.STACK, Region.PACKET, Region.PACKET_META, Region.MAP_KEY, Region.MAP_VALUE}
                : new Region[] {Region.STACK, Region.PACKET, Region.PACKET_META, Region.MAP_VALUE};
        boolean records = profile.has(RINGBUF_RECORDS_ARE_TYPED);
        List<Argument.Kind> memory = List.of(Argument.Kind.MEMORY, Argument.Kind.MAP_KEY, Argument.Kind.MAP_VALUE);
        for (Argument.Kind kind : memory) {
            plain(kind, basic);
            if (kind == Argument.Kind.MEMORY || profile.has(MEMORY_AS_MAP_KEY)) {
                plain(kind, Region.MEMORY);
                if (records) {
                    qualified(kind, Region.MEMORY, RINGBUF);
                }
                if (!profile.has(READ_ONLY_MEMORY)) {
                    qualified(kind, Region.BUFFER, Qualifier.READ_ONLY);
                }
                plain(kind, Region.BUFFER);
            }
        }
        for (Argument.Kind kind : List.of(Argument.Kind.SOCK_COMMON, Argument.Kind.BTF_ID_SOCK_COMMON)) {
            plain(kind, Region.SOCK_COMMON, Region.SOCKET, Region.TCP_SOCK, Region.XDP_SOCK);
        }
        plain(Argument.Kind.BTF_ID_SOCK_COMMON, Region.BTF_ID);
        plain(Argument.Kind.INTEGER, basic);
        plain(Argument.Kind.SOCKET, Region.SOCKET);
        plain(Argument.Kind.BTF_ID, Region.BTF_ID);
        qualified(Argument.Kind.PERCPU_BTF_ID, Region.BTF_ID, PERCPU);
        plain(Argument.Kind.MAP, Region.MAP);
        plain(Argument.Kind.CONTEXT, Region.CONTEXT);
        if (records) {
            qualified(Argument.Kind.RINGBUF_MEMORY, Region.MEMORY, RINGBUF);
        } else {
            plain(Argument.Kind.RINGBUF_MEMORY, Region.MEMORY);
        }
        plain(Argument.Kind.CALLBACK, Region.FUNCTION);
        plain(Argument.Kind.STACK, Region.STACK);
        plain(Argument.Kind.DYNPTR, Region.STACK);
        if (profile.has(Feature.HELPERS_TO_USER_RINGBUF)) {
            plain(Argument.Kind.DYNPTR, Region.DYNPTR);
        }
        for (Argument.Kind kind : List.of(
                Argument.Kind.SPIN_LOCK, Argument.Kind.CONSTANT_STRING, Argument.Kind.TIMER, Argument.Kind.KPTR)) {
            plain(kind, Region.MAP_VALUE);
        }
        if (profile.has(OBJECTS_AS_MEMORY)) {
            memory.forEach(kind -> qualified(kind, Region.BTF_ID, TRUSTED));
        }
        if (profile.has(CONTEXTS_AT_OFFSETS)) {
            memory.forEach(kind -> plain(kind, Region.CONTEXT));
        }
        if (profile.has(PERCPU_KPTRS)) {
            qualified(Argument.Kind.PERCPU_BTF_ID, Region.BTF_ID, PERCPU, RCU);
        }
        if (profile.has(TRUSTED_POINTERS)) {
            qualified(Argument.Kind.BTF_ID_SOCK_COMMON, Region.BTF_ID, TRUSTED);
            qualified(Argument.Kind.BTF_ID, Region.BTF_ID, TRUSTED);
            qualified(Argument.Kind.BTF_ID, Region.BTF_ID, RCU);
            qualified(Argument.Kind.PERCPU_BTF_ID, Region.BTF_ID, PERCPU, TRUSTED);
            qualified(Argument.Kind.SPIN_LOCK, Region.BTF_ID, ALLOCATED);
        }
        if (profile.has(KPTR_EXCHANGE_IN_OBJECTS)) {
            qualified(Argument.Kind.KPTR, Region.BTF_ID, ALLOCATED);
        }
        if (profile.has(KPTR_EXCHANGE_IN_NODES)) {
            qualified(Argument.Kind.KPTR, Region.BTF_ID, ALLOCATED, NON_OWNING);
            qualified(Argument.Kind.KPTR, Region.BTF_ID, ALLOCATED, NON_OWNING, RCU);
        }
    }

    private void plain(Argument.Kind kind, Region... regions) {
        for (Region region : regions) {
            qualified(kind, region);
        }
    }

    private void qualified(Argument.Kind kind, Region region, Qualifier... qualifiers) {
        types.computeIfAbsent(kind, key -> new ArrayList<>()).add(new Type(region, Qualifiers.of(qualifiers)));
    }

    /** Returns nothing for a kind that takes a number. */
    List<Type> of(Argument.Kind kind) {
        return types.getOrDefault(kind, List.of());
    }
}
